using EdgeController.Control.Equipment;

namespace EdgeController.Control.Measure;

/// <summary>A battery's voltage falls when it gives more current. If a BMS says that it rises, the current has the wrong sign.</summary>
internal sealed class PolarityWatch(BatterySpec battery)
{
    // Of the nominal voltage: a smaller change is lost in the BMS's resolution.
    private const double LeastRisePart = 0.002;

    // Voltage and current may be read at different moments. Then one step can mislead, but not after a calm.
    private const int StepsToConvince = 2;
    private static readonly TimeSpan Calm = TimeSpan.FromSeconds(3);

    private readonly double _leastRiseV = LeastRisePart * battery.NominalV;
    private readonly BatteryChanges _changes = new(battery);
    private TimeSpan _movedAt;
    private int _backwardSteps;

    public bool IsReversed => _backwardSteps >= StepsToConvince;

    public void Update(double voltageV, double currentA, TimeSpan now)
    {
        if (_changes.Update(voltageV, currentA) is not { } change)
        {
            _movedAt = now;
            return;
        }

        if (change.IsStep)
        {
            var riseV = Math.Sign(change.CurrentA) * change.VoltageV;
            var isPlain = now - _movedAt > Calm && riseV > 2 * _leastRiseV;
            _backwardSteps =
                isPlain ? StepsToConvince
                : riseV > _leastRiseV ? _backwardSteps + 1
                : 0;
        }

        if (change.IsStep || Math.Abs(change.VoltageV) > _leastRiseV)
            _movedAt = now;
    }

    public void Forget()
    {
        _changes.Forget();
        _backwardSteps = 0;
    }
}
