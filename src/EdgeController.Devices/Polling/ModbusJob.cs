using EdgeController.Control.Signals;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Polling;

/// <summary>A request, or a short sequence of them, that waits its turn on a bus.</summary>
internal abstract class ModbusJob
{
    public TimeSpan DueAt { get; protected set; }

    /// <summary>Among jobs that are due, the earliest goes first.</summary>
    public virtual TimeSpan Rank => DueAt;

    /// <summary>Why the device refuses this request, if it does.</summary>
    public string? Refusal { get; set; }

    /// <summary>What is wrong although every request succeeds.</summary>
    public string? Problem { get; protected set; }

    public abstract ModbusResult Run(ModbusClient client, TimeSpan now);
}

/// <summary>Runs when the command changes, and again in time to keep the device's timeout from firing.</summary>
internal abstract class CommandJob : ModbusJob
{
    private readonly TimeSpan _period;
    private ConverterCommand _pending;
    private ConverterCommand? _written;
    private TimeSpan _offeredAt;
    private TimeSpan _writtenAt;

    protected CommandJob(TimeSpan period) => (_period, DueAt) = (period, TimeSpan.MaxValue);

    /// <summary>The device answers, but the last command is not in force.</summary>
    public bool IsStuck => Refusal is not null || IsUnable;

    protected bool IsUnable { get; set; }

    public void Offer(ConverterCommand? command, TimeSpan now)
    {
        if (
            command is { } fresh
            && (_written is not { } written || Differs(fresh, written) || now + _period > _writtenAt + RefreshInterval(fresh))
        )
        {
            (_pending, _offeredAt, DueAt) = (fresh, now, Times.Min(DueAt, now));
        }
        else
        {
            DueAt = TimeSpan.MaxValue;
        }
    }

    /// <summary>The last words of a stalled cycle must not re-arm a timeout.</summary>
    public void Expire(TimeSpan now)
    {
        if (now - _offeredAt > CommandTiming.Life(_period, _pending.Timeout))
            DueAt = TimeSpan.MaxValue;
    }

    // A failed write is not retried: the next cycle offers a newer command, if it is still alive.
    public sealed override ModbusResult Run(ModbusClient client, TimeSpan now)
    {
        IsUnable = false;
        var result = Write(client, _pending, now);
        (DueAt, _written, _writtenAt) = (TimeSpan.MaxValue, result.Succeeded ? _pending : null, now);
        return result;
    }

    protected static ModbusResult WriteRegisters(
        ModbusClient client,
        byte unit,
        ModbusTable table,
        int address,
        ReadOnlySpan<ushort> values
    ) => values.Length == 1 ? client.WriteSingle(unit, table, address, values[0]) : client.Write(unit, table, address, values);

    protected virtual bool Differs(in ConverterCommand fresh, in ConverterCommand written) => fresh != written;

    protected virtual TimeSpan RefreshInterval(in ConverterCommand command) => CommandTiming.Refresh(command.Timeout);

    protected abstract ModbusResult Write(ModbusClient client, in ConverterCommand command, TimeSpan now);
}
