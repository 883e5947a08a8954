using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Polling;

/// <summary>A request that waits its turn on a bus.</summary>
internal abstract class ModbusJob
{
    public TimeSpan DueAt { get; protected set; }

    /// <summary>Among jobs that are due, the earliest goes first.</summary>
    public virtual TimeSpan Rank => DueAt;

    /// <summary>Why the device refuses this request, if it does.</summary>
    public string? Refusal { get; set; }

    public abstract ModbusResult Run(ModbusClient client, TimeSpan now);
}

/// <summary>The jobs of one Modbus device, from its profile.</summary>
internal sealed class ModbusDriver
{
    private readonly PointTable _points;
    private readonly CommandWrite _write;

    public ModbusDriver(DeviceChannel channel, CycleSlots slots)
    {
        Channel = channel;
        Profile = (ModbusProfile)channel.Spec.Profile;
        _points = new PointTable(channel);
        _write = new CommandWrite(Profile, channel.Spec.Unit, slots);
        Jobs = [_write, .. BlockPlan.Reads(Profile).Select(read => new BlockRead(this, read.Group, read.Block, slots))];
    }

    public DeviceChannel Channel { get; }

    public ModbusProfile Profile { get; }

    public ModbusJob[] Jobs { get; }

    public BackOff BackOff { get; } = new();

    public void CollectCommand(TimeSpan now)
    {
        if (Channel.Commands.Collect())
            _write.Offer(Channel.Commands.Latest, now);
        else
            _write.Expire(now);
    }

    public void Publish() => Channel.Publish(_points.Readings);

    private sealed class BlockRead(ModbusDriver driver, PollGroup group, Block block, CycleSlots slots) : ModbusJob
    {
        private readonly TimeSpan _interval = group.Interval(slots.Period);
        private readonly ushort[] _registers = new ushort[block.Span.Count];
        private readonly byte[] _bytes = new byte[2 * block.Span.Count];
        private readonly int[] _offsets = [.. block.Members.Select(point => 2 * (driver.Profile.Registers[point].Span.Address - block.Span.Address))];

        // Slow points yield to control points, but not for ever.
        public override TimeSpan Rank => group.IsControl ? DueAt : DueAt + _interval;

        public override ModbusResult Run(ModbusClient client, TimeSpan now)
        {
            var result = client.Read(driver.Channel.Spec.Unit, block.Span.Table, block.Span.Address, _registers);
            if (!result.Answered)
            {
                DueAt = now;
                return result;
            }

            DueAt = slots.NextRead(client.SentAt, _interval);
            RegisterCodec.ToBytes(_registers, _bytes);
            for (var i = 0; i < _offsets.Length; i++)
                driver._points.Decode(block.Members[i], result.Succeeded ? _bytes.AsSpan(_offsets[i]) : [], client.SentAt);
            return result;
        }
    }

    /// <summary>Sends the whole command when it changes, and again in time to keep the device's timeout from firing.</summary>
    private sealed class CommandWrite : ModbusJob
    {
        private readonly RegisterCommand[] _commands;
        private readonly byte _unit;
        private readonly CycleSlots _slots;
        private readonly (Block Block, ushort[] Registers)[] _blocks;
        private readonly double[] _values = new double[CommandFields.Count];
        private ConverterCommand _pending;
        private ConverterCommand? _written;
        private TimeSpan _offeredAt;
        private TimeSpan _writtenAt;

        public CommandWrite(ModbusProfile profile, byte unit, CycleSlots slots)
        {
            (_commands, _unit, _slots, DueAt) = ([.. profile.Commands], unit, slots, TimeSpan.MaxValue);
            _blocks = [.. BlockPlan.Writes(profile).Select(block => (block, new ushort[block.Span.Count]))];
        }

        public void Offer(ConverterCommand? command, TimeSpan now)
        {
            if (command is { } fresh && (fresh != _written || now + _slots.Period > _writtenAt + fresh.Timeout / 4))
                (_pending, _offeredAt, DueAt) = (fresh, now, Times.Min(DueAt, now));
            else
                DueAt = TimeSpan.MaxValue;
        }

        /// <summary>The last words of a stalled cycle must not re-arm a timeout.</summary>
        public void Expire(TimeSpan now)
        {
            if (now - _offeredAt > _slots.Period + _pending.Timeout / 4)
                DueAt = TimeSpan.MaxValue;
        }

        public override ModbusResult Run(ModbusClient client, TimeSpan now)
        {
            // A failed write is not retried: the next cycle offers a newer command, if it is still alive.
            (DueAt, _written) = (TimeSpan.MaxValue, null);
            CommandFields.Spread(_pending, _values);
            foreach (var (block, registers) in _blocks)
            {
                foreach (var member in block.Members)
                {
                    var (field, format, span) = _commands[member];
                    format.Encode(_values[(int)field], registers.AsSpan(span.Address - block.Span.Address));
                }

                var result = registers.Length == 1
                    ? client.WriteSingle(_unit, block.Span.Table, block.Span.Address, registers[0])
                    : client.Write(_unit, block.Span.Table, block.Span.Address, registers);
                if (!result.Succeeded)
                    return result;
            }

            (_written, _writtenAt) = (_pending, now);
            return default;
        }
    }
}
