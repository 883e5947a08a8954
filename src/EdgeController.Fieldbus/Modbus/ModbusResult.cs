namespace EdgeController.Fieldbus.Modbus;

public enum ModbusFailure
{
    None,
    LinkDown,
    NoReply,
    Garbled,
    UnexpectedEcho,
    MissingEcho,

    /// <summary>The device answered with an exception.</summary>
    Refused,

    /// <summary>A write on a read-only client; nothing was sent.</summary>
    ReadOnly,
}

public enum ModbusExceptionCode : byte
{
    None = 0,
    IllegalFunction = 1,
    IllegalAddress = 2,
    IllegalValue = 3,
    DeviceFailure = 4,
    DeviceBusy = 6,
    GatewayPathUnavailable = 10,
    GatewayTargetSilent = 11,
}

public readonly record struct ModbusResult(ModbusFailure Failure, ModbusExceptionCode Code = ModbusExceptionCode.None)
{
    public bool Succeeded => Failure == ModbusFailure.None;

    /// <summary>The device itself spoke, if only to refuse. A gateway's report that it did not is no answer.</summary>
    public bool Answered =>
        Succeeded
        || (
            Failure == ModbusFailure.Refused
            && Code is not (ModbusExceptionCode.GatewayPathUnavailable or ModbusExceptionCode.GatewayTargetSilent)
        );
}
