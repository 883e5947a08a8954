using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>What the BMS permits, within the site file's own limits.</summary>
internal readonly record struct BatteryCondition(
    double Soc,
    double VoltageV,
    double CurrentA,
    PowerRange Permitted,
    double ChargeLimitA,
    double DischargeLimitA,
    double MinV,
    double MaxV,
    bool WantsCharge
);

/// <summary>One battery, or several in parallel, as one. Only the members that are heard count.</summary>
internal sealed class BatteryBank(BatterySpec spec, double wearCost, TimeSpan burstUsed)
{
    private readonly SocEstimator _soc = new(spec.Model);
    private readonly BurstBudget? _burst = spec.Burst is null ? null : new(spec.Burst, burstUsed);

    public BatterySpec Spec => spec;

    /// <summary>Null while no member has all its essential values: then no current is permitted.</summary>
    public BatteryCondition? Condition { get; private set; }

    public double WearCost { get; private set; } = wearCost;

    public TimeSpan BurstUsed => _burst?.Used ?? TimeSpan.Zero;

    public int LiveMembers { get; private set; }

    /// <summary>At the terminals, positive when discharging.</summary>
    public Reading PowerW { get; private set; }

    public void Update(ReadOnlySpan<BmsReadings> members, TimeSpan now)
    {
        var fresh = Assess(members, now);
        if (Condition is { } before && fresh is { } after)
            WearCost += spec.Life?.WearCost(before.Soc, after.Soc) ?? 0;
        Condition = _burst?.Restrict(fresh, spec.Model, now) ?? fresh;
    }

    private BatteryCondition? Assess(ReadOnlySpan<BmsReadings> members, TimeSpan now)
    {
        var (sum, sampledAt) = (
            new BatteryCondition(0, 0, 0, default, double.MaxValue, double.MaxValue, spec.MinV, spec.MaxV, false),
            TimeSpan.MaxValue
        );
        LiveMembers = 0;
        foreach (var bms in members)
        {
            if (
                bms
                is not
                {
                    SocPercent.Value: { } percent,
                    VoltageV.Value: { } volts,
                    CurrentA.Value: { } amps,
                    ChargeLimitA.Value: { } charge,
                    DischargeLimitA.Value: { } discharge
                }
            )
            {
                continue;
            }

            sum = new BatteryCondition(
                sum.Soc + percent / 100,
                sum.VoltageV + volts,
                sum.CurrentA + amps,
                default,
                Math.Min(sum.ChargeLimitA, charge),
                Math.Min(sum.DischargeLimitA, discharge),
                Math.Max(sum.MinV, bms.DischargeVoltageV.Value ?? 0),
                Math.Min(sum.MaxV, bms.ChargeVoltageV.Value ?? spec.MaxV),
                sum.WantsCharge || bms.ForceCharge.Value > 0
            );
            (LiveMembers, sampledAt) = (LiveMembers + 1, bms.CurrentA.SampledAt < sampledAt ? bms.CurrentA.SampledAt : sampledAt);
        }

        if (LiveMembers > 0)
            return Combine(sum, sampledAt, now);
        PowerW = default;
        _soc.Forget();
        return null;
    }

    // Parallel batteries share the current as they please, so each is taken to bear an equal part, and the weakest sets the limit.
    private BatteryCondition Combine(BatteryCondition sum, TimeSpan sampledAt, TimeSpan now)
    {
        var (voltageV, livePart) = (sum.VoltageV / LiveMembers, (double)LiveMembers / spec.Members);
        var chargeA = Math.Clamp(sum.ChargeLimitA * LiveMembers, 0, spec.MaxChargeA * livePart);
        var dischargeA = Math.Clamp(sum.DischargeLimitA * LiveMembers, 0, spec.MaxDischargeA * livePart);
        PowerW = Reading.Of(voltageV * sum.CurrentA, sampledAt);
        return sum with
        {
            Soc = _soc.Update(sum.Soc / LiveMembers, voltageV * sum.CurrentA / livePart, now),
            VoltageV = voltageV,
            Permitted = PowerRange.Of(sourceW: spec.Model.BusW(voltageV * dischargeA), sinkW: voltageV * chargeA),
            ChargeLimitA = chargeA,
            DischargeLimitA = dischargeA,
            MinV = Math.Min(sum.MinV, spec.MaxV),
            MaxV = Math.Max(sum.MaxV, spec.MinV),
        };
    }
}
