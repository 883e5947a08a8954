using EdgeController.Control.Equipment;

namespace EdgeController.Control.Measure;

/// <summary>Notices a battery that stays beyond a limit of its BMS, although everything that we command has had time to act.</summary>
internal sealed class ExcessAlarm(BatterySpec battery)
{
    private const double ToleratedCurrentPart = 0.03;
    private const double ToleratedA = 0.5;
    private const double ToleratedVoltagePart = 0.005;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private TimeSpan _withinLimitsAt;

    public Symptom Symptom { get; private set; }

    public void Update(BatteryCondition? condition, TimeSpan now)
    {
        var excess = condition is { } known ? ExcessOf(known) : default;
        if (excess == default)
            _withinLimitsAt = now;

        // The first figures stand, so that one fault is one message.
        Symptom =
            now - _withinLimitsAt <= Patience ? default
            : Symptom == default ? excess
            : Symptom;
    }

    private Symptom ExcessOf(BatteryCondition state)
    {
        var isCharging = state.CurrentA < 0;
        var limitA = isCharging ? -state.ChargeLimitA : state.DischargeLimitA;
        if (Math.Abs(state.CurrentA) > (1 + ToleratedCurrentPart) * Math.Abs(limitA) + ToleratedA)
            return new Symptom(SymptomKind.BeyondCurrent, state.CurrentA, limitA);

        var limitV = isCharging ? state.MaxV : state.MinV;
        var beyondV = isCharging ? state.VoltageV - limitV : limitV - state.VoltageV;
        return Math.Abs(state.CurrentA) > ToleratedA && beyondV > ToleratedVoltagePart * battery.NominalV
            ? new Symptom(SymptomKind.BeyondVoltage, state.VoltageV, limitV)
            : default;
    }
}
