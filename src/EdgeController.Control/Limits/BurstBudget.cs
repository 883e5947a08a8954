using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;

namespace EdgeController.Control.Limits;

/// <summary>Counts time above the battery's continuous current, and gives it back at a quarter of the rate (ours; Kim 2021 gives only the 25 minutes).</summary>
internal sealed class BurstBudget(BurstRule rule, TimeSpan used)
{
    public const int RestPerBurst = 4;

    // The BMS reports late and the modules take a moment to follow.
    private static readonly TimeSpan Reaction = TimeSpan.FromSeconds(5);

    private TimeSpan? _updatedAt;
    private bool _isSpent;

    public TimeSpan Used { get; private set; } = used;

    public static TimeSpan After(TimeSpan used, TimeSpan step, bool isBursting) =>
        isBursting ? used + step : TimeSpan.FromTicks(Math.Max(0, (used - step / RestPerBurst).Ticks));

    public BatteryCondition? Restrict(BatteryCondition? condition, BatteryModel model, TimeSpan now)
    {
        var step = now - _updatedAt ?? TimeSpan.Zero;
        _updatedAt = now;
        if (condition is not { } battery)
            return null;
        Used = After(Used, step, battery.CurrentA > rule.ContinuousA);

        // Once spent, it must win back a tenth, or the current would flutter between the two limits.
        _isSpent = _isSpent ? Used > 0.9 * rule.Time - Reaction : Used + Reaction + 2 * step >= rule.Time;
        return _isSpent && battery.DischargeLimitA > rule.ContinuousA
            ? battery.WithLimits(battery.ChargeLimitA, rule.ContinuousA, model)
            : battery;
    }
}
