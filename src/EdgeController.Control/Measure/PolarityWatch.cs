using EdgeController.Control.Equipment;

namespace EdgeController.Control.Measure;

/// <summary>A battery's voltage falls when it gives more current. If a BMS says that it rises, the current has the wrong sign.</summary>
internal sealed class PolarityWatch(BatterySpec battery)
{
    // Of the full current and of the nominal voltage. Smaller changes are lost in the BMS's resolution.
    private const double LeastStepPart = 0.08;
    private const double LeastRisePart = 0.002;

    // One step can mislead, if voltage and current were not read at the same moment.
    private const int StepsToConvince = 2;

    private readonly double _leastStepA = LeastStepPart * Math.Max(battery.MaxChargeA, battery.MaxDischargeA);
    private (double VoltageV, double CurrentA)? _last;
    private int _backwardSteps;

    public bool IsReversed => _backwardSteps >= StepsToConvince;

    public void Update(double voltageV, double currentA)
    {
        if (_last is var (lastV, lastA) && Math.Abs(currentA - lastA) > _leastStepA)
        {
            var riseV = Math.Sign(currentA - lastA) * (voltageV - lastV);
            _backwardSteps = riseV > LeastRisePart * battery.NominalV ? _backwardSteps + 1 : 0;
        }

        _last = (voltageV, currentA);
    }

    public void Forget()
    {
        _last = null;
        _backwardSteps = 0;
    }
}
