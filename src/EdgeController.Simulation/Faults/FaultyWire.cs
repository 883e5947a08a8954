using System.Buffers;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Serving;

namespace EdgeController.Simulation.Faults;

/// <summary>What is wrong with one bus just now.</summary>
internal sealed class WireFaults(int seed)
{
    public Dictionary<FaultKind, double> Amounts { get; } = [];

    public Random Random { get; } = new(seed);

    public bool Has(FaultKind kind) => Amounts.ContainsKey(kind);

    public bool Strikes(FaultKind kind) => Amounts.TryGetValue(kind, out var part) && Random.NextDouble() < part;
}

/// <summary>One connection to a bus, with that bus's faults between the host and the devices. It works on real links and on virtual ones.</summary>
internal sealed class FaultyWire(IServerSession devices, WireProtocol protocol, WireFaults faults, Func<TimeSpan> clock) : IServerSession
{
    private static readonly TimeSpan BetweenPieces = TimeSpan.FromMilliseconds(4);

    private readonly ArrayBufferWriter<byte> _answer = new();
    private readonly Queue<(TimeSpan DueAt, byte[] Bytes)> _underWay = [];

    /// <summary>When the next bytes that are held back will arrive.</summary>
    public TimeSpan? NextDueAt => _underWay.TryPeek(out var next) ? next.DueAt : null;

    public bool Serve(ReadOnlySpan<byte> received, IBufferWriter<byte> toSend)
    {
        if (faults.Amounts.Count == 0 && _underWay.Count == 0)
            return devices.Serve(received, toSend);
        if (faults.Has(FaultKind.Disconnect))
            return false;
        if (faults.Has(FaultKind.Echo))
            toSend.Write(received);

        _answer.ResetWrittenCount();
        var isOff = faults.Has(FaultKind.BusOff);
        if (!devices.Serve(isOff || faults.Strikes(FaultKind.Drop) ? [] : received, _answer))
            return false;

        // An adapter that is off its bus still reports its status.
        if (isOff && protocol == WireProtocol.Slcan && received.EndsWith("F\r"u8))
            toSend.Write("FA0\r"u8);
        if (_answer.WrittenCount > 0 && !isOff && !faults.Strikes(FaultKind.Drop))
            Send(_answer.WrittenSpan.ToArray());
        while (NextDueAt <= clock())
            toSend.Write(_underWay.Dequeue().Bytes);
        return true;
    }

    private void Send(byte[] answer)
    {
        if (faults.Strikes(FaultKind.Corrupt))
            Corrupt(answer);
        answer = faults.Strikes(FaultKind.Duplicate) ? [.. answer, .. answer] : answer;
        var dueAt = clock() + TimeSpan.FromSeconds(faults.Amounts.GetValueOrDefault(FaultKind.Delay));
        var cut = protocol != WireProtocol.SocketCan && faults.Strikes(FaultKind.Split) ? faults.Random.Next(answer.Length) : 0;
        if (cut > 0)
            _underWay.Enqueue((dueAt, answer[..cut]));
        _underWay.Enqueue((cut > 0 ? dueAt + BetweenPieces : dueAt, answer[cut..]));
    }

    // Only damage that can get through: TCP and CAN have checksums of their own, so there it hits the framing and not the values.
    private void Corrupt(byte[] bytes)
    {
        if (protocol == WireProtocol.ModbusRtu)
            bytes[faults.Random.Next(bytes.Length)] ^= (byte)(1 << faults.Random.Next(8));
        else if (protocol == WireProtocol.ModbusTcp)
            bytes[faults.Random.Next(Math.Min(8, bytes.Length))] ^= (byte)(1 << faults.Random.Next(7));
        else if (protocol == WireProtocol.Slcan)
            bytes[faults.Random.Next(bytes.Length)] = (byte)'~';
        else
            bytes[4] = byte.MaxValue;
    }
}
