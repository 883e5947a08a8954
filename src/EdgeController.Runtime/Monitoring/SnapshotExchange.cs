using EdgeController.Control;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Devices;
using EdgeController.Devices.Exchange;
using EdgeController.Runtime.Cycle;

namespace EdgeController.Runtime.Monitoring;

/// <summary>The cycle fills a reused record; the monitor's thread pays for turning it into an immutable snapshot.</summary>
internal sealed class SnapshotExchange(ControlLoop loop)
{
    private readonly Mailbox<Draft> _mailbox = new(() => new Draft { Converters = new ConverterStatus[loop.Image.Converters.Length] });

    public void Post(long cycles, long overruns)
    {
        ref var draft = ref _mailbox.Draft;
        draft = new Draft(loop.Image.Now, cycles, overruns, loop.Controller.Status, draft.Converters, loop.Image.Bms, loop.Image.MeterPowerW.Value);
        for (var i = 0; i < draft.Converters.Length; i++)
            draft.Converters[i] = loop.Controller.StatusOf(i);
        _mailbox.Post();
    }

    /// <returns>Null when no cycle has ended since the last call.</returns>
    public SiteSnapshot? Collect()
    {
        if (!_mailbox.Collect())
            return null;
        var (draft, converterCount) = (_mailbox.Latest, 0);
        return new SiteSnapshot(draft.At, draft.Cycles, draft.Overruns, draft.Control, [.. loop.Devices.Select(Describe)], draft.Bms, draft.MeterPowerW);

        DeviceSnapshot Describe(DeviceChannel device)
        {
            ConverterStatus? converter = device.Spec.IsConverter ? draft.Converters[converterCount++] : null;
            var isSilent = converter?.Health == ConverterHealth.Silent
                || draft.Control.Faults.HasFlag(Faults.BmsSilent) && device.Spec.Role == DeviceRole.Bms
                || draft.Control.Faults.HasFlag(Faults.MeterSilent) && device.Spec.Role == DeviceRole.Meter;
            return new DeviceSnapshot(device.Spec, !isSilent, converter, device.Problem);
        }
    }

    private readonly record struct Draft(TimeSpan At, long Cycles, long Overruns, ControlStatus Control, ConverterStatus[] Converters, BmsReadings Bms, double? MeterPowerW);
}
