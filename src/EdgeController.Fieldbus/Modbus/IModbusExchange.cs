namespace EdgeController.Fieldbus.Modbus;

/// <summary>One request and its own reply, in the framing of TCP or RTU.</summary>
internal interface IModbusExchange
{
    /// <summary>Until then a request to <paramref name="unit"/> would have to wait.</summary>
    TimeSpan ReadyAt(byte unit);

    /// <summary>Waits until a request to <paramref name="unit"/> may go out, but at least until <paramref name="notBefore"/>.</summary>
    void AwaitTurn(byte unit, TimeSpan notBefore);

    /// <param name="reply">Valid until the next call.</param>
    ModbusFailure Exchange(byte unit, ReadOnlySpan<byte> request, TimeSpan deadline, out ReadOnlySpan<byte> reply);
}
