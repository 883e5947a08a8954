using CsCheck;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Tests.Fieldbus;

public sealed class ModbusFieldFaultTests : IDisposable
{
    private const string Tcp = "tcp://plc:502";
    private const string Rtu = "rtu:///dev/ttyUSB0?baud=115200";

    private readonly ScriptedLink _link = new();
    private Func<byte[], byte[]> _answer = null!;
    private ModbusClient _client = null!;

    public void Dispose() => _client.Dispose();

    [Theory]
    [InlineData(Tcp, 350)]
    [InlineData(Rtu, 310)]
    [InlineData(Rtu, 590)]
    public void A_late_reply_is_never_taken_for_the_next(string url, double lateMs)
    {
        Connect(url);
        _link.OnWrite = request => _link.Deliver(_answer(request), _link.Sent.Count == 1 ? lateMs : 100);
        Assert.Equal(ModbusFailure.NoReply, Read(10).Failure);
        Assert.Equal((ModbusFailure.None, 20), Read(20));
        Assert.Equal((ModbusFailure.None, 30), Read(30));
    }

    [Theory]
    [InlineData(1)] // transaction id
    [InlineData(6)] // unit
    [InlineData(7)] // function
    [InlineData(8)] // byte count
    public void A_tcp_reply_that_differs_in_any_field_is_dropped(int position)
    {
        Connect(Tcp);
        _link.OnWrite = request =>
        {
            var wrong = _answer(request);
            (wrong[position], wrong[^1]) = ((byte)(wrong[position] + 1), 99);
            _link.Deliver([.. wrong, .. _answer(request)]);
        };
        Assert.Equal((ModbusFailure.None, 10), Read(10));
    }

    [Theory]
    [InlineData(Tcp)]
    [InlineData(Rtu)]
    public void Half_a_reply_ends_at_the_deadline_and_does_not_spoil_the_next(string url)
    {
        Connect(url);
        _link.OnWrite = request => _link.Deliver(_link.Sent.Count == 1 ? _answer(request)[..^3] : _answer(request));
        Assert.Equal(ModbusFailure.Garbled, Read(10).Failure);
        Assert.InRange(_link.Clock.Now, Ms(300), Ms(305));
        Assert.Equal((ModbusFailure.None, 20), Read(20));
    }

    [Fact]
    public void A_slow_connect_comes_out_of_the_same_deadline()
    {
        Connect(Tcp);
        (_link.OnOpen, _link.OnWrite) = (() => _link.Clock.SleepUntil(Ms(250)), _ => { });
        Assert.Equal(ModbusFailure.NoReply, Read(10).Failure);
        Assert.Equal(Ms(300), _link.Clock.Now);
    }

    [Fact]
    public void Long_gaps_inside_an_rtu_reply_do_not_end_it()
    {
        Connect(Rtu);
        _link.OnWrite = request => _answer(request).Index().ToList().ForEach(b => _link.Deliver([b.Item], 30 * b.Index));
        Assert.Equal((ModbusFailure.None, 10), Read(10));
    }

    [Theory]
    [InlineData(true, true, null)]
    [InlineData(true, false, "add echo=true")]
    [InlineData(false, true, "remove echo=true")]
    public void An_echo_is_skipped_when_declared_and_named_when_not(bool echoes, bool declared, string? advice)
    {
        Connect($"{Rtu}&echo={declared}");
        _link.OnWrite = request => _link.Deliver([.. echoes ? request : [], .. _answer(request)]);
        var (failure, value) = Read(10);
        if (advice is null)
            Assert.Equal((ModbusFailure.None, 10), (failure, value));
        else
            Assert.Contains(advice, _client.Explain(new(failure)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_declared_echo_does_not_confirm_a_single_write()
    {
        Connect($"{Rtu}&echo=true");
        _link.OnWrite = request => _link.Deliver(request);
        Assert.Equal(ModbusFailure.NoReply, _client.WriteSingle(1, ModbusTable.Holding, 1, 2).Failure);
    }

    [Fact]
    public void An_rtu_reply_is_found_behind_any_amount_of_noise()
    {
        Connect(Rtu);
        Property.Holds(
            Gen.Byte.Array[1, 5000],
            noise =>
            {
                _link.OnWrite = request => _link.Deliver([.. noise, .. _answer(request)]);
                Assert.Equal((ModbusFailure.None, 10), Read(10));
            },
            count: 100
        );
    }

    [Fact]
    public void No_flipped_bit_gets_past_the_crc()
    {
        Connect(Rtu);
        for (var bit = 0; bit < 7 * 8; bit++)
        {
            _link.OnWrite = request =>
                _link.Deliver([.. _answer(request).Select((value, i) => (byte)(i == bit / 8 ? value ^ (1 << (bit % 8)) : value))]);
            Assert.Equal(ModbusFailure.Garbled, Read(10).Failure);
        }
    }

    [Fact]
    public void A_wire_that_never_falls_silent_cannot_hold_the_call()
    {
        Connect(Rtu);
        _link.Open(default);
        _link.OnWrite = _ => { };
        for (var ms = 0; ms < 5000; ms++)
            _link.Deliver([0x55], ms);
        Assert.Equal(ModbusFailure.Garbled, Read(10).Failure);
        Assert.InRange(_link.Clock.Now, Ms(300), Ms(610));
    }

    [Fact]
    public void A_tcp_stream_that_is_out_of_step_is_reconnected()
    {
        Connect(Tcp);
        _link.OnWrite = request => _link.Deliver(_link.Sent.Count == 1 ? Hex("FF FF FF FF FF FF FF FF") : _answer(request));
        Assert.Equal(ModbusFailure.Garbled, Read(10).Failure);
        Assert.Equal(((ModbusFailure.None, 20), 2), (Read(20), _link.Opens));
    }

    [Theory]
    [InlineData(Tcp + "?pause_ms=50", 0, 50)]
    [InlineData(Rtu + "&pause_ms=20", 60, 60)]
    [InlineData("rtu:///dev/ttyUSB0?baud=1200&stop=2", 0, 32)] // 3.5 characters of 11 bits
    public void The_longest_pause_that_anyone_wants_is_kept(string url, double deviceMs, double expectedMs)
    {
        Connect(url);
        _client.DevicePause = Ms(deviceMs);
        Read(10);
        var endedAt = _link.Clock.Now;
        Read(20);
        Assert.Equal(expectedMs, (_link.Sent[1].At - endedAt).TotalMilliseconds, 0.1);
    }

    [Fact]
    public void A_port_that_looks_open_and_stays_silent_is_reopened()
    {
        Connect(Rtu);
        _link.OnWrite = request => _link.Deliver(_link.Opens > 1 ? _answer(request) : []);
        Assert.Equal([false, false, false, true], Enumerable.Range(0, 4).Select(_ => Read(10).Failure == ModbusFailure.None));
    }

    [Fact]
    public void A_read_only_client_puts_no_write_on_the_wire()
    {
        _client = new ModbusClient(_link, ScriptedLink.Parse(Tcp), _link.Clock, readOnly: true);
        foreach (var table in new[] { ModbusTable.Coil, ModbusTable.Holding })
        {
            Assert.Equal(ModbusFailure.ReadOnly, _client.Write(1, table, 0, [1, 1]).Failure);
            Assert.Equal(ModbusFailure.ReadOnly, _client.WriteSingle(1, table, 0, 1).Failure);
        }

        Assert.Empty(_link.Sent);
    }

    private void Connect(string url)
    {
        var endpoint = ScriptedLink.Parse(url);
        var session = new MemoryUnit().AsUnitOne().NewSession(endpoint.Protocol);
        _answer = request => MemoryUnit.Answer(session, request);
        _link.OnWrite = request => _link.Deliver(_answer(request));
        _client = new ModbusClient(_link, endpoint, _link.Clock);
    }

    private (ModbusFailure Failure, int Value) Read(int address)
    {
        var value = new ushort[1];
        return (_client.Read(1, ModbusTable.Holding, address, value).Failure, value[0]);
    }
}
