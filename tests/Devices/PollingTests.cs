using EdgeController.Devices;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Tests.Devices;

public sealed class PollingTests : IDisposable
{
    private const string TwoGroups = """
        version: 1
        name: x
        protocol: modbus
        groups: {slow: {every: 1s}}
        points:
          energy: {address: 500, type: u16, group: slow}
          power: {address: 10, type: u16}
          missing: {address: 4000, type: u16, group: slow}
        """;

    private readonly ScriptedLink _link = new();
    private readonly MemoryUnit[] _units = [new(), new()];
    private readonly DeviceChannel[] _devices;
    private readonly IBusWorker _worker;

    public PollingTests()
    {
        var endpoint = ScriptedLink.Parse("rtu:///dev/ttyUSB0?baud=115200");
        var session = new ModbusServer(new Dictionary<byte, IModbusUnit> { [1] = _units[0], [2] = _units[1] }).NewSession(
            endpoint.Protocol
        );
        _link.OnWrite = request => _link.Deliver(MemoryUnit.Answer(session, request), 5);
        _devices =
        [
            .. Enumerable
                .Range(1, 2)
                .Select(unit => new DeviceChannel(
                    new($"d{unit}", DeviceRole.Meter, Profiles.Parse(TwoGroups), endpoint, (byte)unit),
                    Ms(100)
                )),
        ];
        _worker = BusWorkers.For(_devices, _ => _link, _link.Clock, Ms(100), observeOnly: false);
    }

    public void Dispose() => _worker.Dispose();

    [Fact]
    public void Units_share_one_connection_and_control_points_go_first()
    {
        RunUntil(Seconds(5));
        Assert.Equal(1, _link.Opens);
        Assert.Equal([10, 10], _link.Sent.Take(2).Select(request => Pdu.Word(request.Bytes, 2)));
        Assert.Equal((10, 500), (_devices[1].ValueOf("power", Seconds(5)), _devices[1].ValueOf("energy", Seconds(5))));
    }

    [Fact]
    public void A_refused_block_is_unavailable_and_costs_the_others_nothing()
    {
        RunUntil(Seconds(5));
        Assert.Null(_devices[0].ValueOf("missing", Seconds(5)));
        Assert.Contains("exception 2", _devices[0].Problem, StringComparison.Ordinal);
        Assert.InRange(ControlReads(unit: 1), 50, 52);
    }

    [Fact]
    public void A_dead_device_costs_its_neighbour_one_timeout_per_back_off_and_is_picked_up_again()
    {
        _units[1].IsPresent = false;
        RunUntil(Seconds(20));
        _link.Sent.Clear();
        RunUntil(Seconds(120));
        Assert.InRange(_link.Sent.Count(request => request.Bytes[0] == 2), 18, 20);
        Assert.InRange(ControlReads(unit: 1), 940, 1000);
        Assert.Null(_devices[1].ValueOf("power", Seconds(120)));

        _units[1].IsPresent = true;
        RunUntil(Seconds(126));
        Assert.Equal(10, _devices[1].ValueOf("power", Seconds(126)));
    }

    [Fact]
    public void A_reading_expires_and_is_then_neither_zero_nor_its_last_value()
    {
        RunUntil(Seconds(1));
        Assert.Equal((10, null), (_devices[0].ValueOf("power", Seconds(1.5)), _devices[0].ValueOf("power", Seconds(2))));
    }

    [Fact]
    public async Task A_mailbox_never_shows_half_a_value_or_goes_back()
    {
        const int Last = 200_000;
        var mailbox = new Mailbox<int[]>(() => new int[16]);
        var writer = Task.Run(
            () =>
            {
                for (var i = 1; i <= Last; i++)
                {
                    Array.Fill(mailbox.Draft, i);
                    mailbox.Post();
                }
            },
            TestContext.Current.CancellationToken
        );
        for (var seen = 0; seen < Last; seen = mailbox.Latest[0])
        {
            mailbox.Collect();
            Assert.True(mailbox.Latest[0] >= seen && !mailbox.Latest.AsSpan().ContainsAnyExcept(mailbox.Latest[0]));
        }

        await writer;
    }

    private int ControlReads(int unit) => _link.Sent.Count(request => request.Bytes[0] == unit && Pdu.Word(request.Bytes, 2) == 10);

    private void RunUntil(TimeSpan end)
    {
        while (_link.Clock.Now < end)
        {
            var wakeAt = _worker.Work();
            _worker.Publish();
            _link.Clock.SleepUntil(wakeAt);
        }
    }
}
