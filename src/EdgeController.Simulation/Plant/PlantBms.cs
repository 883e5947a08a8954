using EdgeController.Control.Equipment;
using EdgeController.Simulation.Plant.Imperfect;

namespace EdgeController.Simulation.Plant;

/// <summary>
/// An invented BMS: limits of current or of voltage that shrink near both ends, an SoC that drifts, a request for charge when empty,
/// and a contactor against abuse.
/// </summary>
internal sealed class PlantBms(BatterySpec spec, double soc)
{
    // When its count is this far off, it corrects itself in one jump.
    private const double RecalibratesAt = 0.03;
    private const double FullSoc = 0.995;
    private const double EmptySoc = 0.005;

    // A BMS that narrows by voltage does so in the last part of each end, to these levels between the two cut-offs.
    private const double NarrowedEnd = 0.15;
    private const double NarrowedChargeLevel = 0.75;
    private const double NarrowedDischargeLevel = 0.27;

    private static readonly TimeSpan ToleratesAbuse = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan StaysOpen = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan StaysTripped = TimeSpan.FromSeconds(5);

    private TimeSpan _lastWithinLimitsAt;
    private TimeSpan _closesAt;
    private bool _isTripped;
    private double _drift;

    public BatteryErrors Errors { get; set; } = new();

    /// <summary>Injected ceilings, as cold or a weak cell would bring.</summary>
    public double ChargeCapA { get; set; } = double.MaxValue;

    public double DischargeCapA { get; set; } = double.MaxValue;

    public double? InjectedChargeV { get; set; }

    public double? InjectedDischargeV { get; set; }

    /// <summary>Injected: above this charging current, it drops its charge limit to zero for a while.</summary>
    public double? TripsAboveA { get; set; }

    public List<TimeSpan> TripTimes { get; } = [];

    /// <summary>Injected, on top of its own error.</summary>
    public double SocJump { get; set; }

    /// <summary>The state of charge that it believes.</summary>
    public double Soc => Math.Clamp(soc + Errors.SocError + _drift + SocJump, 0, 1);

    /// <summary>How many of the bank's batteries are connected. The limits are those of them all.</summary>
    public int Members { get; set; } = spec.Members;

    public double LivePart => (double)Members / spec.Members;

    public bool IsContactorClosed { get; private set; } = true;

    /// <summary>An injected protection, which forbids all current.</summary>
    public bool IsAlarmed { get; set; }

    public bool WantsCharge { get; private set; }

    public double ChargeLimitA => IsAlarmed ? 0 : StatedChargeA;

    public double DischargeLimitA => IsAlarmed ? 0 : StatedDischargeA;

    /// <summary>As its frames give it, whatever its alarms say.</summary>
    public double StatedChargeA => _isTripped ? 0 : Math.Min(ChargeCapA, LivePart * spec.MaxChargeA * ChargePart);

    public double StatedDischargeA => Math.Min(DischargeCapA, LivePart * spec.MaxDischargeA * DischargePart);

    public double ChargeVoltageV => InjectedChargeV ?? LevelV(NarrowsByVoltage && soc > 1 - NarrowedEnd ? NarrowedChargeLevel : 1);

    public double DischargeVoltageV => InjectedDischargeV ?? LevelV(NarrowsByVoltage && soc < NarrowedEnd ? NarrowedDischargeLevel : 0);

    private bool NarrowsByVoltage => Errors.NarrowsBy == Narrowing.Voltage;

    private double ChargePart =>
        soc switch
        {
            >= FullSoc => 0,
            _ when NarrowsByVoltage => 1,
            < 0.92 => 1,
            < 0.96 => 0.5,
            < 0.98 => 0.2,
            _ => 0.08,
        };

    private double DischargePart =>
        soc switch
        {
            <= EmptySoc => 0,
            _ when NarrowsByVoltage => 1,
            > 0.08 => 1,
            > 0.04 => 0.5,
            _ => 0.2,
        };

    /// <summary>The most that passes as within a limit: a converter's own idle draw and the resolution of the frames come on top.</summary>
    public static double ToleratedA(double limitA) => 1.01 * limitA + 0.5;

    public void Watch(double newSoc, double currentA, TimeSpan now, TimeSpan slowStep)
    {
        soc = newSoc;
        WantsCharge = soc < (WantsCharge ? 0.04 : 0.01);
        Drift(slowStep);

        if (!_isTripped && -currentA > TripsAboveA)
            TripTimes.Add(now);
        _isTripped = TripTimes is [.., var trippedAt] && now - trippedAt < StaysTripped;

        if (currentA <= ToleratedA(DischargeLimitA) && -currentA <= ToleratedA(ChargeLimitA))
            _lastWithinLimitsAt = now;
        else if (now - _lastWithinLimitsAt > ToleratesAbuse)
            _closesAt = now + StaysOpen;
        IsContactorClosed = now >= _closesAt;
    }

    private double LevelV(double level) => double.Lerp(spec.MinV, spec.MaxV, level);

    private void Drift(TimeSpan slowStep)
    {
        _drift += Errors.SocDriftPerHour * slowStep.TotalHours;
        if (Math.Sign(Errors.SocDriftPerHour) * (Errors.SocError + _drift) > RecalibratesAt)
            _drift = -Errors.SocError;
    }
}
