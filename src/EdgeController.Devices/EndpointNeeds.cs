using EdgeController.Devices.Board;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Links;

namespace EdgeController.Devices;

/// <summary>Which endpoints and unit ids a profile can use.</summary>
public static class EndpointNeeds
{
    /// <returns>The remedy; null when the two fit.</returns>
    public static string? Unmet(Profile profile, Endpoint endpoint)
    {
        var isModbus = endpoint.Protocol is WireProtocol.ModbusTcp or WireProtocol.ModbusRtu;
        var (fits, remedy) = profile switch
        {
            CanBusProfile => (endpoint.IsCan, "can://, slcan:// or slcan+tcp://"),
            IoProfile => (isModbus || endpoint.Carrier == Carrier.GpioChip, "gpio://gpiochip0, or tcp:// for the simulator"),
            SensorProfile { Kind: SensorKind.Ds18b20 } => (
                isModbus || endpoint.Carrier == Carrier.OneWire,
                "w1://28-0123456789ab, or tcp:// for the simulator"
            ),
            SensorProfile => (isModbus || endpoint.Carrier == Carrier.I2cBus, "i2c:///dev/i2c-1, or tcp:// for the simulator"),
            _ => (isModbus, "tcp://, rtu:// or rtu+tcp://"),
        };
        return fits ? null : $"Use {remedy}";
    }

    public static (int Least, int Most) UnitRange(Profile? profile, Endpoint? endpoint) =>
        (profile, endpoint) switch
        {
            (CanProfile, _) => (0, 15),
            (CanBusProfile, _) => (0, 63),
            (_, { Protocol: WireProtocol.ModbusRtu }) => (1, 247),
            (_, { Carrier: Carrier.I2cBus }) => (0x08, 0x77),
            _ => (0, 255),
        };
}
