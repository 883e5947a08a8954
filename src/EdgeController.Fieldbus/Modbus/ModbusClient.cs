using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Fieldbus.Modbus;

/// <summary>
/// The master of one endpoint, shared by all its units. It connects on demand, gives each call one deadline
/// over connect, write and read, and allocates nothing while connected. One thread at a time.
/// </summary>
/// <param name="readOnly">Refuse every write here, whatever the layers above intend.</param>
public sealed class ModbusClient(IByteLink link, Endpoint endpoint, IClock clock, bool readOnly = false) : IDisposable
{
    // An unplugged USB port or a half-open connection looks healthy and stays silent.
    private const int FailuresBeforeReopening = 3;

    private readonly IModbusExchange _exchange =
        endpoint.Protocol == WireProtocol.ModbusTcp ? new TcpExchange(link, clock) : new RtuExchange(link, endpoint, clock);

    private readonly byte[] _request = new byte[Pdu.MaxBytes];
    private TimeSpan _lastEndedAt;
    private int _failuresInARow;

    /// <summary>Silence before each request, where the next device wants more than the endpoint gives.</summary>
    public TimeSpan DevicePause { get; set; }

    /// <summary>When the last request went out. Its reply describes the device no earlier than this.</summary>
    public TimeSpan SentAt { get; private set; }

    /// <summary>After a failure on RTU, a request to that unit waits until then. Use the time for its neighbours.</summary>
    public TimeSpan ReadyAt(byte unit) => _exchange.ReadyAt(unit);

    /// <summary>Functions 1 to 4.</summary>
    public ModbusResult Read(byte unit, ModbusTable table, int address, Span<ushort> values)
    {
        CheckSpan(address, values.Length, Pdu.MostPerRead(table));
        var result = Transact(unit, Pdu.WriteHead(_request, (byte)table, address, values.Length), out var reply);
        if (result.Succeeded)
            Pdu.Unpack(table, reply[2..], values);
        return result;
    }

    /// <summary>Functions 5 and 6.</summary>
    public ModbusResult WriteSingle(byte unit, ModbusTable table, int address, ushort value)
    {
        CheckSpan(address, 1, 1);
        return SendWrite(
            unit,
            IsCoil(table)
                ? Pdu.WriteHead(_request, Pdu.WriteCoil, address, value == 0 ? 0 : Pdu.CoilOn)
                : Pdu.WriteHead(_request, Pdu.WriteRegister, address, value)
        );
    }

    /// <summary>Functions 15 and 16.</summary>
    public ModbusResult Write(byte unit, ModbusTable table, int address, ReadOnlySpan<ushort> values)
    {
        CheckSpan(address, values.Length, Pdu.MostPerWrite(table));
        var length = Pdu.WriteHead(_request, IsCoil(table) ? Pdu.WriteCoils : Pdu.WriteRegisters, address, values.Length);
        return SendWrite(unit, length + Pdu.Pack(table, values, _request.AsSpan(length)));
    }

    /// <summary>The likely cause of a failure and its remedy.</summary>
    public string Explain(ModbusResult result) =>
        result.Failure switch
        {
            ModbusFailure.None => "no failure",
            ModbusFailure.LinkDown => link.Problem ?? "the link is down",
            ModbusFailure.NoReply when endpoint.Protocol == WireProtocol.ModbusTcp => "no reply; check the unit id and the device",
            ModbusFailure.NoReply => "no reply; check the unit id, baud rate, wiring and power",
            ModbusFailure.Garbled => "the reply is garbled; check the protocol, baud rate, parity and termination",
            ModbusFailure.UnexpectedEcho => "the adapter echoes each request; add echo=true to the endpoint",
            ModbusFailure.MissingEcho => "the adapter does not echo requests; remove echo=true from the endpoint",
            ModbusFailure.ReadOnly => "this connection is read-only",
            _ when !result.Answered => "the gateway cannot reach the unit; check the unit id and the wiring behind it",
            _ => $"the device refused the request with exception {(int)result.Code} ({result.Code}); check that the profile fits it",
        };

    public void Dispose() => link.Dispose();

    private static bool IsCoil(ModbusTable table) =>
        table is ModbusTable.Coil or ModbusTable.Holding
            ? table == ModbusTable.Coil
            : throw new ArgumentOutOfRangeException(nameof(table), table, "Only coils and holding registers can be written.");

    private static void CheckSpan(int address, int count, int most)
    {
        ArgumentOutOfRangeException.ThrowIfZero(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, most);
        ArgumentOutOfRangeException.ThrowIfNegative(address);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(address, 0x10000 - count);
    }

    private ModbusResult SendWrite(byte unit, int length) => readOnly ? new(ModbusFailure.ReadOnly) : Transact(unit, length, out _);

    private ModbusResult Transact(byte unit, int length, out ReadOnlySpan<byte> reply)
    {
        reply = default;
        var startedAt = clock.Now;
        if (link.Open(startedAt + endpoint.Timeout) != LinkStatus.Ok)
            return new(ModbusFailure.LinkDown);
        var connecting = clock.Now - startedAt;

        _exchange.AwaitTurn(unit, _lastEndedAt + Times.Max(endpoint.Pause, DevicePause));
        SentAt = clock.Now;
        var failure = _exchange.Exchange(unit, _request.AsSpan(0, length), SentAt + endpoint.Timeout - connecting, out reply);
        _lastEndedAt = clock.Now;

        _failuresInARow = failure == ModbusFailure.None ? 0 : _failuresInARow + 1;
        if (_failuresInARow == FailuresBeforeReopening)
        {
            link.Close();
            _failuresInARow = 0;
        }

        return failure == ModbusFailure.None && reply.Length == Pdu.ExceptionBytes
            ? new(ModbusFailure.Refused, (ModbusExceptionCode)reply[1])
            : new(failure);
    }
}
