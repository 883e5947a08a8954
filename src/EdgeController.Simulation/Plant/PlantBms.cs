using EdgeController.Control.Equipment;

namespace EdgeController.Simulation.Plant;

/// <summary>An invented BMS: limits that shrink in steps near both ends, a request for charge when empty, and a contactor against abuse.</summary>
internal sealed class PlantBms(BatterySpec spec, double soc)
{
    private static readonly TimeSpan ToleratesAbuse = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan StaysOpen = TimeSpan.FromSeconds(30);

    private TimeSpan _lastWithinLimitsAt;
    private TimeSpan _closesAt;

    /// <summary>Injected ceilings, as cold or a weak cell would bring.</summary>
    public double ChargeCapA { get; set; } = double.MaxValue;

    public double DischargeCapA { get; set; } = double.MaxValue;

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
    public double StatedChargeA =>
        Math.Min(
            ChargeCapA,
            LivePart
                * spec.MaxChargeA
                * soc switch
                {
                    < 0.92 => 1,
                    < 0.96 => 0.5,
                    < 0.98 => 0.2,
                    < 0.995 => 0.08,
                    _ => 0,
                }
        );

    public double StatedDischargeA =>
        Math.Min(
            DischargeCapA,
            LivePart
                * spec.MaxDischargeA
                * soc switch
                {
                    > 0.08 => 1,
                    > 0.04 => 0.5,
                    > 0.005 => 0.2,
                    _ => 0,
                }
        );

    /// <summary>Beyond a limit by more than a converter's own idle draw and the resolution of the frames.</summary>
    public static bool Exceeds(double currentA, double chargeA, double dischargeA) =>
        currentA > 1.01 * dischargeA + 0.5 || -currentA > 1.01 * chargeA + 0.5;

    public void Watch(double newSoc, double currentA, TimeSpan now)
    {
        soc = newSoc;
        WantsCharge = soc < (WantsCharge ? 0.04 : 0.01);
        if (!Exceeds(currentA, ChargeLimitA, DischargeLimitA))
            _lastWithinLimitsAt = now;
        else if (now - _lastWithinLimitsAt > ToleratesAbuse)
            _closesAt = now + StaysOpen;
        IsContactorClosed = now >= _closesAt;
    }
}
