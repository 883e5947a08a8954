using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Devices.SunSpec;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Devices.Polling;

/// <summary>The jobs of one Modbus device: from its profile, or for SunSpec from what a discovery finds.</summary>
internal sealed class ModbusDriver
{
    private readonly CycleSlots _slots;
    private readonly PointTable _points;
    private bool _isKnown;

    public ModbusDriver(DeviceChannel channel, CycleSlots slots)
    {
        (Channel, _slots, _points) = (channel, slots, new PointTable(channel));
        if (channel.Spec.Profile is ModbusProfile profile)
        {
            var stored = profile
                .Commands.Where(command => command.Storage is not null)
                .Select(command => new StoredWrite(command, Unit, _points, slots.Period));
            Use(
                profile,
                [
                    .. BlockPlan.Writes(profile).Any() ? [new VolatileWrite(profile, Unit, slots.Period)] : Array.Empty<CommandJob>(),
                    .. stored,
                ]
            );
        }

        Forget();
    }

    public DeviceChannel Channel { get; }

    public TimeSpan Pause { get; private set; }

    public ModbusJob[] Jobs { get; private set; } = [];

    public BackOff BackOff { get; } = new();

    public string? Problem =>
        Array.Find(Jobs, static job => (job.Refusal ?? job.Problem) is not null) is { } job ? job.Refusal ?? job.Problem : _points.Problem;

    private byte Unit => Channel.Spec.Unit;

    public void CollectCommand(TimeSpan now)
    {
        var isNew = Channel.Commands.Collect();

        // Off must get through to a device that we have run, even if its settings have since gone wrong.
        _isKnown |= _points.MeetsRequirements;
        var mayWrite = _points.MeetsRequirements || (_isKnown && Channel.Commands.Latest?.Active.Mode == ConverterMode.Off);
        foreach (var job in Jobs)
        {
            if (isNew)
                (job as CommandJob)?.Offer(mayWrite ? Channel.Commands.Latest : null, now);
            else
                (job as CommandJob)?.Expire(now);
        }
    }

    /// <summary>A SunSpec device that has been away may be back with other firmware or settings, and its models elsewhere.</summary>
    public void Forget()
    {
        if (Channel.Spec.Profile is SunSpecProfile profile && Jobs is not [Discovery])
            Jobs = [new Discovery(this, profile)];
    }

    public void Publish() => _points.Publish();

    private void Use(ModbusProfile layout, IEnumerable<CommandJob> writes) =>
        (Pause, Jobs) = (
            layout.Pause,
            [.. writes, .. BlockPlan.Reads(layout).Select(read => new BlockRead(layout, read.Group, read.Block, Unit, _points, _slots))]
        );

    private sealed class Discovery(ModbusDriver driver, SunSpecProfile profile) : ModbusJob
    {
        public override ModbusResult Run(ModbusClient client, TimeSpan now)
        {
            var result = SunSpecChain.Discover(client, driver.Unit, profile, out var chain);
            (DueAt, Problem) = (now + TimeSpan.FromSeconds(result.Answered ? 5 : 0), result.Answered ? SunSpecChain.NotFound : null);
            if (chain is not null)
            {
                driver.Use(
                    SunSpecLayout.Of(chain, profile, everyPoint: false),
                    [SunSpecWrite.For(chain, profile, driver.Unit, driver._slots.Period)]
                );
            }

            return result;
        }
    }
}
