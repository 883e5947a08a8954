using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Sharing;

namespace EdgeController.Control.Limits;

/// <summary>
/// The voltage at which converters leave a battery on the bus without current. It starts from an estimate, and each reading of the
/// BMS corrects it, but only after the last correction has had time to show.
/// </summary>
internal sealed class HeldVoltage(SiteSpec site)
{
    // Half of what a limit of zero tolerates.
    private const double IdleA = 0.2;

    // A pulsing load moves the current too, so then only a part of the error is corrected at once.
    private const double PulsingCorrectedPart = 0.15;

    // Of the nominal voltage: the most by which it may leave the resting voltage.
    private const double LargestTrimPart = 0.012;
    private const double SaturatedPart = 0.93;

    private readonly TimeSpan _timeToShow = site.Battery!.BmsLag + TimeSpan.FromSeconds(1.5) + 2 * site.Settings.Period;
    private TimeSpan _correctedAt;
    private (double VoltageV, double CurrentA) _correctedFor;

    public double? VoltageV { get; private set; }

    /// <summary>Follows the resting voltage, while nobody holds it.</summary>
    public void Track(Assessment now)
    {
        VoltageV = now.Battery is { } battery ? RestingV(now, battery) : VoltageV ?? now.BusV;
        _correctedAt = now.Now;
    }

    public void Hold(Assessment now)
    {
        if (VoltageV is not { } heldV)
        {
            Track(now);
            return;
        }

        if (!AreHoldersFree(now, out var isSaturated))
            _correctedAt = now.Now;
        if (now.Battery is not { } battery || now.Now - _correctedAt < _timeToShow)
            return;

        // A reading that has not changed since the last correction has not answered it.
        var errorA = isSaturated ? Math.Min(0, battery.CurrentA) : battery.CurrentA;
        if (Math.Abs(errorA) < IdleA || _correctedFor == (battery.VoltageV, battery.CurrentA))
            return;

        var restingV = RestingV(now, battery);
        var largestV = LargestTrimPart * site.Bus.NominalV;
        var stepV = (now.Swings.IsPulsing ? PulsingCorrectedPart : 1) * errorA * now.Banks[0].ResistanceOhm;
        VoltageV = Math.Clamp(heldV + stepV, restingV - (HasSurplus(now) ? 0 : largestV), restingV + largestV);
        _correctedAt = now.Now;
        _correctedFor = (battery.VoltageV, battery.CurrentA);
    }

    private static double RestingV(Assessment now, BatteryCondition battery) =>
        battery.VoltageV + battery.CurrentA * now.Banks[0].ResistanceOhm;

    // Then it is PV that charges the battery, and no lower voltage would stop it.
    private static bool HasSurplus(Assessment now) => now.NetDemandW < 0;

    /// <returns>False while a holder is still starting.</returns>
    private static bool AreHoldersFree(Assessment now, out bool isSaturated)
    {
        var givenW = 0.0;
        var mostW = 0.0;
        var isAnyStarting = false;
        foreach (var converter in now.GridConverters)
        {
            isAnyStarting |= converter is { Duty.Kind: DutyKind.Hold, HasConfirmed: false };
            if (converter is not { Duty.Kind: DutyKind.Hold, HasConfirmed: true, Commanded: { } order } || converter.PowerW == 0)
                continue;
            givenW += converter.PowerW;
            mostW += order.PowerW;
        }

        isSaturated = givenW > SaturatedPart * mostW;
        return mostW > 0 && !isAnyStarting;
    }
}
