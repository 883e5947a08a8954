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

    // The battery takes up to this part of a pulsing load. Of a current that small, only the same part is corrected at once.
    private const double PulsePart = 0.15;

    // Of the nominal voltage: the most by which it may leave the resting voltage, and a change that every BMS must show.
    private const double LargestTrimPart = 0.012;
    private const double NoticeablePart = 0.0008;
    private const double SaturatedPart = 0.93;

    private static readonly TimeSpan PulsesWithin = TimeSpan.FromSeconds(15);

    private readonly TimeSpan _timeToShow = site.Battery!.BmsLag + TimeSpan.FromSeconds(1.5) + 2 * site.Settings.Period;
    private readonly PowerHistory _demand = new(PulsesWithin, TimeSpan.FromSeconds(1));
    private TimeSpan _correctedAt;
    private (double VoltageV, double CurrentA) _lastReading;
    private double _heldAtLastReadingV;
    private bool _isUnanswered;
    private double? _restingIfReversedV;

    public double? VoltageV { get; private set; }

    /// <summary>Follows the resting voltage, while nobody holds it.</summary>
    public void Track(Assessment now)
    {
        VoltageV = now.Battery is { } battery ? RestingV(now, battery) : VoltageV ?? now.BusV;
        AllowForReversal(now);
        _correctedAt = now.Now;
        _lastReading = default;
        _isUnanswered = false;
        _demand.Clear();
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

        // Corrections that were made for a frozen reading are taken back.
        if (now.Battery is null && _isUnanswered)
            VoltageV = _heldAtLastReadingV;
        AllowForReversal(now);
        if (now.Battery is not { } battery || now.Now - _correctedAt < _timeToShow)
            return;

        // Sooner after a correction, the late BMS makes that look like a change of the demand.
        _demand.Add(now.NetDemandW, now.Now);
        if (_lastReading != (battery.VoltageV, battery.CurrentA))
            _heldAtLastReadingV = heldV;
        _lastReading = (battery.VoltageV, battery.CurrentA);

        var errorA = isSaturated ? Math.Min(0, battery.CurrentA) : battery.CurrentA;
        _isUnanswered = Math.Abs(heldV - _heldAtLastReadingV) > NoticeablePart * site.Bus.NominalV;
        if (Math.Abs(errorA) < IdleA || _isUnanswered)
            return;

        var pulses = now.Swings.IsPulsing ? _demand.Since(now.Now - PulsesWithin) : default;
        var pulseA = PulsePart * pulses.SpanW / battery.VoltageV;
        var correctedA = errorA - (1 - PulsePart) * Math.Clamp(errorA, -pulseA, pulseA);
        var restingV = RestingV(now, battery);
        var largestV = LargestTrimPart * site.Bus.NominalV;
        var wantedV = heldV + correctedA * now.Banks[0].ResistanceOhm;
        VoltageV = Math.Clamp(wantedV, restingV - (HasSurplus(now) ? 0 : largestV), restingV + largestV);
        _correctedAt = now.Now;
    }

    // A current with the wrong sign has put the estimate on the wrong side of the battery's voltage.
    private void AllowForReversal(Assessment now)
    {
        if (now.Battery is { } battery)
            _restingIfReversedV = RestingV(now, battery with { CurrentA = -battery.CurrentA });
        else if (now.Banks[0].IsReversed)
            VoltageV = _restingIfReversedV ?? VoltageV;
    }

    private static double RestingV(Assessment now, BatteryCondition battery) =>
        battery.VoltageV + battery.CurrentA * now.Banks[0].ResistanceOhm;

    // Then it is PV that charges the battery, and no lower voltage would stop it.
    private static bool HasSurplus(Assessment now) => now.NetDemandW < 0;

    /// <returns>False while the load still waits for a holder to start.</returns>
    private static bool AreHoldersFree(Assessment now, out bool isSaturated)
    {
        var givenW = 0.0;
        var mostW = 0.0;
        var isAnyStarting = false;
        foreach (var converter in now.GridConverters)
        {
            isAnyStarting |= converter is { Duty.Kind: DutyKind.Hold } and ({ HasConfirmed: false } or { IsStarting: true });
            if (converter is not { Duty.Kind: DutyKind.Hold, HasConfirmed: true, Commanded: { } order } || converter.PowerW == 0)
                continue;
            givenW += converter.PowerW;
            mostW += order.PowerW;
        }

        isSaturated = givenW > SaturatedPart * mostW;
        return mostW > 0 && !(isSaturated && isAnyStarting);
    }
}
