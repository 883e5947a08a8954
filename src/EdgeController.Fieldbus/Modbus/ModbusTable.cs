namespace EdgeController.Fieldbus.Modbus;

/// <summary>The four address spaces, numbered by the function that reads them. Bits travel through our API as 0 or 1.</summary>
public enum ModbusTable
{
    Coil = 1,
    Discrete = 2,
    Holding = 3,
    Input = 4,
}
