using System.Collections.Concurrent;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Serving;
using EdgeController.Fieldbus.Timing;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.RealTime;

namespace EdgeController.Tests.Interop;

[Collection<RealTime>]
public sealed class OutsidePeerTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly MonotonicClock _clock = new();
    private readonly int[] _ports = Loopback.FreePorts(5);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("tcp", "9422", "")]
    [InlineData("rtu", "3680", "-a 2")]
    public void Libmodbus_reads_and_writes_an_emulated_converter(string kind, string ratingW, string unit)
    {
        using var simulator = ServeHouse();
        Assert.Contains($"[101]: \t{ratingW}", Mbpoll(kind, $"{unit} -t 3:int -B -r 101"), StringComparison.Ordinal);

        Mbpoll(kind, $"{unit} -t 4:int -B -r 4", "1234 381500");
        Mbpoll(kind, $"{unit} -t 4 -r 0", "3");
        Assert.Matches(@"\[4\]: \t1234\s+\[6\]: \t381500", Mbpoll(kind, $"{unit} -t 4:int -B -r 4 -c 2"));
        Assert.Contains("[0]: \t3", Mbpoll(kind, $"{unit} -t 4 -r 0"), StringComparison.Ordinal);

        Assert.Contains("Illegal data address", Mbpoll(kind, $"{unit} -t 3 -r 10 -c 20", succeeds: false), StringComparison.Ordinal);
        Assert.Contains("Illegal data value", Mbpoll(kind, $"{unit} -t 4 -r 0", "9", succeeds: false), StringComparison.Ordinal);
    }

    [Fact]
    public void Libmodbus_reads_the_emulated_meter_at_eastrons_addresses()
    {
        using var simulator = ServeHouse();
        Assert.Matches(@"(?s)\[0\]: \t230\s.*\[52\]: \t1\d\d\d.*\[70\]: \t50\s", Mbpoll("rtu", "-t 3:float -B -r 0 -c 40"));
    }

    [Theory]
    [InlineData("tcp")]
    [InlineData("rtu")]
    public void Libmodbus_reads_and_writes_our_bits(string kind)
    {
        var (endpoint, unit) = (
            ScriptedLink.Parse(kind == "tcp" ? $"tcp://127.0.0.1:{_ports[0]}" : $"rtu://{_scratch["port"]}"),
            new MemoryUnit()
        );
        using var server = new EndpointServer(endpoint, () => unit.AsUnitOne().NewSession(endpoint.Protocol), new Lock());
        Mbpoll(kind, "-t 0 -r 3", "1 0 0 1 1 0 0 0 0 1");
        Mbpoll(kind, "-t 0 -r 4", "1");
        foreach (var table in "01")
        {
            Assert.Equal(
                "1101100001",
                string.Concat(
                    Mbpoll(kind, $"-t {table} -r 3 -c 10")
                        .Split('\n')
                        .Where(line => line.StartsWith('['))
                        .Select(line => line.TrimEnd()[^1])
                )
            );
        }
    }

    [Theory]
    [InlineData("tcp")]
    [InlineData("rtu+tcp")]
    [InlineData("rtu")]
    public void Our_client_uses_every_function_of_a_pymodbus_server(string kind)
    {
        using var cable = kind == "rtu" ? Child.NullModem(_scratch["ours"], _scratch["theirs"]) : null;
        using var server = Child.Python(
            "pymodbus, serial_asyncio",
            "pymodbus_server.py",
            kind,
            kind == "rtu" ? _scratch["theirs"] : $"{_ports[0]}"
        );
        var endpoint = ScriptedLink.Parse(
            kind == "rtu" ? $"rtu://{_scratch["ours"]}?baud=19200&timeout_ms=2000" : $"{kind}://127.0.0.1:{_ports[0]}?timeout_ms=2000"
        );
        using var client = new ModbusClient(ByteLinks.To(endpoint, _clock), endpoint, _clock);
        server.WaitUntil(() => client.Read(1, ModbusTable.Input, 0, new ushort[1]).Succeeded);

        Assert.Equal(Enumerable.Range(50, 125), Read(client, ModbusTable.Input, 50, 125));
        Assert.Equal([0, 0, 1, 0, 0, 1, 0, 0, 1, 0], Read(client, ModbusTable.Discrete, 1, 10));
        Assert.True(
            client.Write(1, ModbusTable.Holding, 5, [65535, 258]).Succeeded && client.WriteSingle(1, ModbusTable.Holding, 7, 42).Succeeded
        );
        Assert.Equal([4, 65535, 258, 42, 8], Read(client, ModbusTable.Holding, 4, 5));
        Assert.True(
            client.Write(1, ModbusTable.Coil, 0, [0, 1, 1, 0, 1, 0, 0, 0, 1]).Succeeded
                && client.WriteSingle(1, ModbusTable.Coil, 10, 1).Succeeded
        );
        Assert.Equal([0, 1, 1, 0, 1, 0, 0, 0, 1, 1, 1], Read(client, ModbusTable.Coil, 0, 11));
        Assert.Equal(
            new ModbusResult(ModbusFailure.Refused, ModbusExceptionCode.IllegalAddress),
            client.Read(1, ModbusTable.Holding, 500, new ushort[1])
        );
    }

    [Fact]
    public void Python_can_exchanges_frames_with_our_slcan_port_on_a_serial_line()
    {
        using var cable = Child.NullModem(_scratch["ours"], _scratch["theirs"]);
        using var peer = Child.Python("can", "python_can_peer.py", _scratch["theirs"], "3");
        peer.WaitToHear("ready");
        var endpoint = ScriptedLink.Parse($"slcan://{_scratch["ours"]}");
        using var port = new CanPort(ByteLinks.To(endpoint, _clock), endpoint, _clock);
        foreach (
            var (id, data, answer) in new[]
            {
                (0x305u, "0102030405060708", "306#0807060504030201"),
                (0xC0300u, "C200", "000C0301#00C2"),
                (0x10u, "", "011#"),
            }
        )
        {
            Assert.True(port.TrySend(new CanFrame(id, id > CanFrame.MaxStandardId, Hex(data))));
            Assert.Equal((true, answer), (port.TryReceive(_clock.Now + Seconds(30), out var frame), frame.ToString()));
        }
    }

    [Fact]
    public void Python_can_hears_the_emulated_bms_through_our_slcan_adapter()
    {
        using var simulator = ServeHouse();
        using var peer = Child.Python("can", "python_can_peer.py", $"socket://127.0.0.1:{_ports[3]}", "20");
        peer.AssertSucceeds();

        // 56.8 V, 125 A, 130 A, 46.0 V; 50 % and 100 %; both enables.
        Assert.Superset(new HashSet<string> { "351#3802E2041405CC01", "355#320064000000", "35C#C0" }, peer.Output.Split('\n').ToHashSet());
    }

    [Fact]
    public void Our_slcan_adapter_hears_python_can()
    {
        var (endpoint, node) = (ScriptedLink.Parse($"slcan+tcp://127.0.0.1:{_ports[0]}"), new Chatterbox());
        using var server = new EndpointServer(endpoint, () => CanNodeSession.For(endpoint, node), new Lock());
        using var peer = Child.Python("can", "python_can_peer.py", $"socket://127.0.0.1:{_ports[0]}", "5");
        peer.WaitUntil(() => !node.Heard.IsEmpty);
        Assert.Equal("124#0201", node.Heard.First().ToString());
    }

    private static IEnumerable<int> Read(ModbusClient client, ModbusTable table, int address, int count)
    {
        var values = new ushort[count];
        Assert.Equal(default, client.Read(1, table, address, values));
        return values.Select(value => (int)value);
    }

    private LiveSimulator ServeHouse() =>
        new(House.Site(House.MovedTo(_ports, _scratch["port"])), DemandProfile.Constant(1000, 0), speed: 1, onFreePorts: false);

    private string Mbpoll(string kind, string options, string values = "", bool succeeds = true)
    {
        var target = kind == "tcp" ? $"-p {_ports[0]} 127.0.0.1" : $"-m rtu -b 38400 -P none {_scratch["port"]}";
        using var mbpoll = new Child(
            "mbpoll",
            $"-1 -0 -o 10 {options} {target} {values}".Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
        Assert.True(succeeds == (mbpoll.WaitForExit() == 0), mbpoll.Output + mbpoll.Error);
        return mbpoll.Output + mbpoll.Error;
    }

    private sealed class Chatterbox : ICanNode
    {
        private bool _hasTurn;

        public ConcurrentQueue<CanFrame> Heard { get; } = [];

        public void Receive(in CanFrame frame) => Heard.Enqueue(frame);

        public bool TryTransmit(out CanFrame frame)
        {
            frame = new CanFrame(0x123, false, [1, 2]);
            return _hasTurn = !_hasTurn;
        }
    }
}
