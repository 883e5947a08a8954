using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Sharing;

/// <summary>
/// Switches resting grid converters off where the site allows it, as long as those awake could carry the demand and the
/// largest load step. The battery does not count: its BMS may withdraw it at any moment.
/// </summary>
internal static class Reserve
{
    // Keeps a demand near the threshold from switching a converter off and on.
    private const double MarginToSwitchOff = 1.2;

    public static void SwitchOffSurplus(Assessment now, BusSpec bus)
    {
        var neededW = Math.Max(1, Math.Abs(now.NetDemandW) + bus.LargestLoadStepW);
        var awakeW = 0.0;
        foreach (var converter in now.GridConverters)
            awakeW += converter.IsAwake && !MayBeOff(converter) ? converter.Capacity.SourceW : 0;

        foreach (var converter in now.GridConverters)
        {
            if (!MayBeOff(converter))
                continue;
            if (awakeW >= neededW * (converter.Commanded?.Mode == ConverterMode.Off ? 1 : MarginToSwitchOff))
                converter.NextMode = ConverterMode.Off;
            else if (converter.IsAwake || converter.State == ConverterState.Starting)
                awakeW += converter.Capacity.SourceW;
        }
    }

    private static bool MayBeOff(TrackedConverter converter) =>
        converter is { IsUsable: true, Spec.MayRestOff: true, NextMode: ConverterMode.Standby };
}
