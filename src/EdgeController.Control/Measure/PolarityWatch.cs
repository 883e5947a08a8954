using EdgeController.Control.Equipment;

namespace EdgeController.Control.Measure;

/// <summary>A battery's voltage falls when it gives more current. If a BMS says that it rises, the current has the wrong sign.</summary>
internal sealed class PolarityWatch(BatterySpec battery)
{
    // Of the full current and of the nominal voltage. Smaller changes are lost in the BMS's resolution.
    private const double LeastStepPart = 0.08;
    private const double LeastRisePart = 0.002;

    // Voltage and current may be read at different moments. Then one step can mislead, but not after a calm.
    private const int StepsToConvince = 2;
    private static readonly TimeSpan Calm = TimeSpan.FromSeconds(3);

    private readonly double _leastStepA = LeastStepPart * Math.Max(battery.MaxChargeA, battery.MaxDischargeA);
    private readonly double _leastRiseV = LeastRisePart * battery.NominalV;
    private (double VoltageV, double CurrentA)? _last;
    private TimeSpan _movedAt;
    private int _backwardSteps;

    public bool IsReversed => _backwardSteps >= StepsToConvince;

    public void Update(double voltageV, double currentA, TimeSpan now)
    {
        var (lastV, lastA) = _last ?? (voltageV, currentA);
        var hasStepped = Math.Abs(currentA - lastA) > _leastStepA;
        if (hasStepped)
        {
            var riseV = Math.Sign(currentA - lastA) * (voltageV - lastV);
            var isPlain = now - _movedAt > Calm && riseV > 2 * _leastRiseV;
            _backwardSteps =
                isPlain ? StepsToConvince
                : riseV > _leastRiseV ? _backwardSteps + 1
                : 0;
        }

        if (_last is null || hasStepped || Math.Abs(voltageV - lastV) > _leastRiseV)
            _movedAt = now;
        _last = (voltageV, currentA);
    }

    public void Forget()
    {
        _last = null;
        _backwardSteps = 0;
    }
}
