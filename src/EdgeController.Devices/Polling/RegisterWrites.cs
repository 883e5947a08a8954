using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Polling;

/// <summary>Sends all of a command's registers in RAM every time, so a restarted device lacks nothing.</summary>
internal sealed class VolatileWrite(ModbusProfile profile, byte unit, TimeSpan period) : CommandJob(period)
{
    private readonly (Block Block, ushort[] Registers)[] _blocks =
    [
        .. BlockPlan.Writes(profile).Select(block => (block, new ushort[block.Span.Count])),
    ];
    private readonly double[] _values = new double[CommandFields.Count];

    protected override TimeSpan RefreshInterval(in ConverterCommand command) =>
        CommandTiming.Refresh(Times.Min(command.Timeout, profile.OwnTimeout ?? TimeSpan.MaxValue));

    protected override ModbusResult Write(ModbusClient client, in ConverterCommand command, TimeSpan now)
    {
        CommandFields.Spread(command, _values);
        foreach (var (block, registers) in _blocks)
        {
            foreach (var member in block.Members)
            {
                var (field, format, span, _) = profile.Commands[member];
                format.Encode(Math.Clamp(_values[(int)field], format.Min, format.Max), registers.AsSpan(span.Address - block.Span.Address));
            }

            if (
                WriteRegisters(client, block.Span.Unit ?? unit, block.Span.Table, block.Span.Address, registers) is
                { Succeeded: false } failure
            )
            {
                return failure;
            }
        }

        return default;
    }
}

/// <summary>Writes a register in EEPROM only after a read has shown that it differs, so a failed read can never cause a write.</summary>
internal sealed class StoredWrite(RegisterCommand register, byte unit, PointTable points, TimeSpan period) : CommandJob(period)
{
    private readonly WriteBudget _budget = new(register.Field, register.Storage, points);

    protected override bool Differs(in ConverterCommand fresh, in ConverterCommand written) => ValueIn(fresh) != ValueIn(written);

    protected override TimeSpan RefreshInterval(in ConverterCommand command) => TimeSpan.FromSeconds(5);

    protected override ModbusResult Write(ModbusClient client, in ConverterCommand command, TimeSpan now)
    {
        var (span, value) = (register.Span, ValueIn(command));
        Span<ushort> wanted = stackalloc ushort[span.Count],
            actual = stackalloc ushort[span.Count];
        register.Format.Encode(value, wanted);
        var result = client.Read(span.Unit ?? unit, span.Table, span.Address, actual);
        Problem = null;
        if (!result.Succeeded || wanted.SequenceEqual(actual))
            return result;
        if (_budget.TrySpend(now, isSwitchingOn: register.Field == CommandField.Enable && value != 0))
            return WriteRegisters(client, span.Unit ?? unit, span.Table, span.Address, wanted);
        (Problem, IsUnable) = (_budget.Exhausted, true);
        return result;
    }

    private double ValueIn(in ConverterCommand command)
    {
        Span<double> values = stackalloc double[CommandFields.Count];
        CommandFields.Spread(command, values);
        return Math.Clamp(values[(int)register.Field], register.Format.Min, register.Format.Max);
    }
}
