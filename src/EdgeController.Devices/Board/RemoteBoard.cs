using System.Buffers.Binary;
using System.Device.Gpio;
using System.Device.I2c;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Devices.Board;

/// <summary>
/// Pins and chips behind Modbus, under the same library classes as the real ones; this is how the simulator supplies them.
/// A line is a coil or a discrete input, an I2C chip is the unit of its address, and a thermometer is input register 0 in 1/16 K.
/// </summary>
internal sealed class RemoteBoard(ModbusClient client) : IBoard
{
    public GpioController OpenGpio(byte unit) => new(new Pins(this, unit));

    public I2cDevice OpenI2c(byte address) => new Chip(this, address);

    public double ReadThermometerC(byte unit) => (short)Get(unit, ModbusTable.Input, 0) / 16.0;

    public void Dispose() => client.Dispose();

    private ushort Get(byte unit, ModbusTable table, int address)
    {
        Span<ushort> value = stackalloc ushort[1];
        Check(client.Read(unit, table, address, value));
        return value[0];
    }

    private void Set(byte unit, ModbusTable table, int address, ushort value) => Check(client.WriteSingle(unit, table, address, value));

    private void Check(ModbusResult result)
    {
        if (!result.Succeeded)
            throw new IOException(client.Explain(result));
    }

    private sealed class Pins(RemoteBoard board, byte unit) : GpioDriver
    {
        private readonly Dictionary<int, PinMode> _modes = [];

        protected override int PinCount => ushort.MaxValue;

        // A closed circuit pulls a real input low.
        protected override PinValue Read(int pinNumber) => board.Get(unit, ModbusTable.Discrete, pinNumber) == 0;

        protected override void Write(int pinNumber, PinValue value) =>
            board.Set(unit, ModbusTable.Coil, pinNumber, (ushort)(value == PinValue.High ? 1 : 0));

        protected override void OpenPin(int pinNumber) => _modes[pinNumber] = PinMode.Input;

        protected override void ClosePin(int pinNumber) => _modes.Remove(pinNumber);

        protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

        protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
            throw NoEvents();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber,
            PinEventTypes eventTypes,
            PinChangeEventHandler callback
        ) => throw NoEvents();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) => throw NoEvents();

        private static NotSupportedException NoEvents() => new("Modbus has no events; poll the pin.");
    }

    /// <summary>A chip of 16-bit registers behind a pointer, as the INA219 and ADS1115 are.</summary>
    private sealed class Chip(RemoteBoard board, byte address) : I2cDevice
    {
        private byte _pointer;

        public override I2cConnectionSettings ConnectionSettings { get; } = new(0, address);

        public override void Read(Span<byte> buffer) =>
            BinaryPrimitives.WriteUInt16BigEndian(buffer, board.Get(address, ModbusTable.Holding, _pointer));

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            _pointer = buffer[0];
            if (buffer.Length > 1)
                board.Set(address, ModbusTable.Holding, _pointer, BinaryPrimitives.ReadUInt16BigEndian(buffer[1..]));
        }

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Write(writeBuffer);
            Read(readBuffer);
        }
    }
}
