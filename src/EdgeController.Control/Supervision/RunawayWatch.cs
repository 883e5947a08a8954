using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>Notices a battery current that our commands do not stop. The contactor is then the only remedy.</summary>
internal sealed class RunawayWatch(SiteSpec site)
{
    private const double IdlePart = 0.02;
    private const double WithLosses = 1.15;

    // A silent converter may run until its timeout. On a DC site, opening may drop the loads, so every other remedy gets its turn first.
    private readonly TimeSpan _patience = site.Settings.DeviceTimeout + TimeSpan.FromSeconds(site.Topology == Topology.Rack ? 5 : 30);
    private TimeSpan? _since;

    /// <summary>On a rack: the battery carries more than the modules were told to, with their losses, and a module may be the cause.</summary>
    public static bool CarriesUnorderedPower(Assessment now)
    {
        var explainedW = 0.0;
        var hasSuspect = false;
        foreach (var module in now.Converters)
        {
            var orderedW = module.Commanded is { Mode: ConverterMode.Power } order ? Math.Abs(order.PowerW) : 0;
            var mostW = IdlePart * module.Spec.RatingW + WithLosses * orderedW;
            explainedW += mostW;
            hasSuspect |= !module.IsAccountedFor || Math.Abs(module.PowerW) > mostW;
        }

        return hasSuspect && now.Battery is { } battery && Math.Abs(battery.VoltageV * battery.CurrentA) > explainedW;
    }

    public bool HasRunAway(Assessment now)
    {
        var isWrong = site.Topology == Topology.Rack && CarriesUnorderedPower(now);
        foreach (var bank in now.Banks)
        {
            isWrong |=
                bank.Stated is { } battery
                && (battery.CurrentA > 1.05 * battery.DischargeLimitA + 2 || -battery.CurrentA > 1.05 * battery.ChargeLimitA + 2);
        }

        _since = isWrong ? _since ?? now.Now : null;
        return now.Now - _since > _patience;
    }
}
