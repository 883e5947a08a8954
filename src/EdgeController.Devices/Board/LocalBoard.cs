using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Device.I2c;
using System.Globalization;
using EdgeController.Fieldbus.Links;
using Iot.Device.OneWire;

namespace EdgeController.Devices.Board;

/// <summary>Where pins and sensor chips are. The caller owns what it opens. Every call may throw for a fault of the hardware.</summary>
internal interface IBoard : IDisposable
{
    GpioController OpenGpio(byte unit);

    I2cDevice OpenI2c(byte address);

    double ReadThermometerC(byte unit);
}

/// <summary>The gateway's own hardware.</summary>
/// <param name="oneWireBus">A folder of the kernel's 1-Wire devices; this one lists those of every bus.</param>
internal sealed class LocalBoard(Endpoint endpoint, string oneWireBus = ".") : IBoard
{
    private int Number =>
        int.Parse(
            endpoint.Address.AsSpan(endpoint.Address.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1),
            CultureInfo.InvariantCulture
        );

    public GpioController OpenGpio(byte unit)
    {
        if (!File.Exists($"/dev/{endpoint.Address}"))
            throw new IOException("there is no such chip; list them with gpiodetect");
        try
        {
            return new GpioController(new LibGpiodDriver(Number));
        }
        catch (Exception e)
            when (e is PlatformNotSupportedException or DllNotFoundException or TypeInitializationException or EntryPointNotFoundException)
        {
            // Debian 12 has version 1 of libgpiod, and later releases version 2.
            return new GpioController(new LibGpiodV2Driver(Number));
        }
    }

    public I2cDevice OpenI2c(byte address) => I2cDevice.Create(new I2cConnectionSettings(Number, address));

    public double ReadThermometerC(byte unit) =>
        new OneWireThermometerDevice(oneWireBus, endpoint.Address).ReadTemperature().DegreesCelsius;

    public void Dispose() { }
}
