using EdgeController.Control.Equipment;

namespace EdgeController.Control.Measure;

/// <param name="IsStep">The current has changed so much that the voltage's answer can be measured.</param>
internal readonly record struct BatteryChange(double VoltageV, double CurrentA, bool IsStep);

/// <summary>How a battery's voltage and current change from one reading to the next.</summary>
internal sealed class BatteryChanges(BatterySpec battery)
{
    // Of the larger current limit: a smaller step is lost in the voltmeter's resolution.
    private const double LeastStepPart = 0.08;

    private readonly double _leastStepA = LeastStepPart * Math.Max(battery.MaxChargeA, battery.MaxDischargeA);
    private (double VoltageV, double CurrentA)? _last;

    /// <returns>Null for the first reading.</returns>
    public BatteryChange? Update(double voltageV, double currentA)
    {
        var last = _last;
        _last = (voltageV, currentA);
        if (last is not var (lastV, lastA))
            return null;

        var changeA = currentA - lastA;
        return new BatteryChange(voltageV - lastV, changeA, IsStep: Math.Abs(changeA) > _leastStepA);
    }

    public void Forget() => _last = null;
}
