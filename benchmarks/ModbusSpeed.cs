using System.Globalization;
using System.Runtime.InteropServices;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Timing;
using EdgeController.Tests.Support;

namespace EdgeController.Benchmarks;

/// <summary>Reads of 100 registers from libmodbus's server, by our client and by its own in turns, all on one core.</summary>
internal static class ModbusSpeed
{
    private const int Reads = 100_000;

    public static IEnumerable<Result> Measure()
    {
        var (peer, port) = (Peer.Built("MODBUS_PEER"), Loopback.FreePorts(1)[0]);
        using var server = new Peer("taskset", "-c", "0", peer, "serve", $"{port}");
        server.Process.StandardOutput.ReadLine();
        var rounds = Enumerable
            .Range(0, 9)
            .Select(_ =>
            {
                using var theirs = new Peer("taskset", "-c", "0", peer, "read", $"{port}", $"{Reads}");
                return (
                    Theirs: double.Parse(theirs.Output(), CultureInfo.InvariantCulture),
                    Ours: Task.Factory.StartNew(() => Read(port), TaskCreationOptions.LongRunning).Result
                );
            })
            .ToList();
        return
        [
            new("Modbus TCP reads a second: libmodbus", Result.Median(rounds.Select(round => round.Theirs))),
            new("Modbus TCP reads a second: ours", Result.Median(rounds.Select(round => round.Ours.Rate))),
            new("Ours over libmodbus", Result.Median(rounds.Select(round => round.Ours.Rate / round.Theirs)), Least: 0.95),
            new($"Bytes allocated in {Reads} reads", rounds.Max(round => round.Ours.Bytes), Most: 0),
        ];
    }

    private static (double Rate, long Bytes) Read(int port)
    {
        _ = PinThread(0, sizeof(ulong), 1);
        var (endpoint, clock, values) = (
            new Endpoint(WireProtocol.ModbusTcp, Carrier.Tcp, "127.0.0.1", port),
            new MonotonicClock(),
            new ushort[100]
        );
        using var client = new ModbusClient(ByteLinks.To(endpoint, clock), endpoint, clock);
        client.Read(1, ModbusTable.Holding, 0, values);
        var (start, before) = (clock.Now, GC.GetAllocatedBytesForCurrentThread());
        for (var i = 0; i < Reads; i++)
        {
            if (client.Read(1, ModbusTable.Holding, 0, values) is { Succeeded: false } failure)
                throw new IOException(client.Explain(failure));
        }

        return (Reads / (clock.Now - start).TotalSeconds, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [DllImport("libc", EntryPoint = "sched_setaffinity")]
    private static extern int PinThread(int thread, nint bytes, in ulong cores);
}
