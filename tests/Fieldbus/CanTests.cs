using System.Text;
using CsCheck;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Tests.Fieldbus;

public sealed class CanTests : IDisposable
{
    private static readonly Gen<CanFrame> Frames = Gen.Select(Gen.Bool, Gen.UInt[0, CanFrame.MaxExtendedId], Gen.Byte.Array[0, 8])
        .Select((isExtended, id, data) => new CanFrame(isExtended ? id : id & CanFrame.MaxStandardId, isExtended, data));

    private static readonly CanFrame Soc = new(0x355, false, [0x1A, 0]);

    private readonly ScriptedLink _link = new();

    private string SentText => string.Concat(_link.Sent.Select(write => Encoding.ASCII.GetString(write.Bytes)));

    public void Dispose() => _link.Dispose();

    [Theory]
    [InlineData("slcan:///dev/ttyACM0")]
    [InlineData("can://can0")]
    public void Any_frames_come_back_unchanged_however_the_bytes_are_split(string url) =>
        Property.Holds(Gen.Select(Frames.Array[1, 20], Gen.Int[4, 50]), sample =>
        {
            var link = new ScriptedLink();
            link.OnWrite = bytes => bytes.Chunk(sample.Item2).ToList().ForEach(part => link.Deliver(part));
            using var port = new CanPort(link, ScriptedLink.Parse(url), link.Clock);
            Assert.All(sample.Item1, frame => Assert.True(port.TrySend(frame)));
            Assert.Equal(sample.Item1, sample.Item1.Select(_ => port.TryReceive(Ms(10), out var frame) ? frame : default));
        });

    [Fact]
    public void An_slcan_adapter_is_set_to_the_bit_rate_and_opened()
    {
        using var port = Slcan("?bitrate=250000");
        port.TrySend(new CanFrame(0xC0300, true, [0x20, 0, 0x70, 0x17]));
        Assert.Equal("\rC\rS5\rO\rF\rT000C0300420007017\r", SentText);
    }

    [Theory]
    [InlineData("z\r\a\rt35521A00\r")]
    [InlineData("t35521a00EA5F\r\n")] // with a timestamp
    [InlineData("t35\rt355Z1A00\rtFFF0\rt35521A0\rr3552\rt35521A00\r")]
    public void Only_whole_slcan_frames_count(string text)
    {
        using var port = Slcan();
        _link.Deliver(Encoding.ASCII.GetBytes(text));
        Assert.Equal((true, Soc), (port.TryReceive(Ms(10), out var frame), frame));
        Assert.False(port.TryReceive(Ms(20), out _));
    }

    [Fact]
    public void Slcan_resynchronises_after_any_noise() =>
        Property.Holds(
            Gen.Byte.Array[0, 3000],
            noise =>
            {
                var link = new ScriptedLink();
                using var port = new CanPort(link, ScriptedLink.Parse("slcan:///dev/ttyACM0"), link.Clock);
                link.Deliver([.. noise, .. "\rt35521A00\r"u8]);
                Assert.Equal((true, Soc), (port.TryReceive(Ms(10), out var frame), frame));
            },
            count: 100
        );

    [Fact]
    public void A_quiet_bus_returns_at_the_deadline_is_reported_and_is_reopened()
    {
        using var port = Slcan();
        for (var second = 1; second <= 7; second++)
            Assert.Equal((false, Seconds(second)), (port.TryReceive(Seconds(second), out _), _link.Clock.Now));
        Assert.Equal((CanBusState.Quiet, 2), (port.State, _link.Opens));

        _link.Deliver([.. "t35521A00\r"u8]);
        Assert.Equal((true, CanBusState.Active), (port.TryReceive(Seconds(8), out _), port.State));
    }

    [Fact]
    public void An_slcan_adapter_that_is_bus_off_is_reported_and_restarted()
    {
        using var port = Slcan();
        _link.Deliver([.. "FA4\r"u8]);
        port.TryReceive(Seconds(1), out _);
        Assert.Equal(CanBusState.BusOff, port.State);

        _link.Sent.Clear();
        _link.Deliver([.. "F00\r"u8]);
        port.TryReceive(Seconds(2), out _);
        Assert.Equal(("\rC\rS6\rO\rF\r", CanBusState.Active), (SentText, port.State));
    }

    [Fact]
    public void A_socketcan_interface_that_is_bus_off_is_reported_and_restarted_until_it_is_back()
    {
        var restarts = 0;
        using var port = new CanPort(_link, new SocketCanAdapter(() => restarts++), _link.Clock, Ms(100));
        CanBusState After(string kernelFrame)
        {
            _link.Deliver(Hex(kernelFrame));
            Assert.False(port.TryReceive(_link.Clock.Now + Seconds(1), out _));
            return port.State;
        }

        Assert.Equal(CanBusState.ErrorPassive, After("04000020 08000000 0020000000000000"));
        restarts = 0;
        Assert.Equal(CanBusState.BusOff, After("40000020 08000000 0000000000000000"));
        Assert.Equal((CanBusState.Active, 1), (After("00010020 08000000 0000000000000000"), restarts));
    }

    [Fact]
    public void A_missing_adapter_is_tried_once_a_second_and_picked_up()
    {
        using var port = Slcan();
        _link.CanOpen = false;
        Assert.False(port.TryReceive(Ms(500), out _));
        _link.CanOpen = true;
        Assert.Equal((false, CanBusState.Closed), (port.TryReceive(Ms(1000), out _), port.State));
        Assert.Equal((true, CanBusState.Active), (port.TrySend(Soc), port.State));
    }

    [Fact]
    public void An_observing_port_sends_only_the_listed_frames()
    {
        var keepAlive = new CanFrame(0x305, false, new byte[8]);
        using var port = new CanPort(_link, ScriptedLink.Parse("can://can0"), _link.Clock, new HashSet<CanFrame> { keepAlive });
        Assert.Equal((false, true), (port.TrySend(Soc), port.TrySend(keepAlive)));
        Assert.Equal(Hex("05030000 08000000 0000000000000000"), Assert.Single(_link.Sent).Bytes);
    }

    private CanPort Slcan(string settings = "") => new(_link, ScriptedLink.Parse($"slcan:///dev/ttyACM0{settings}"), _link.Clock);
}
