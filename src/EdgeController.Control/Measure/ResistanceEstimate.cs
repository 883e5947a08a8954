using EdgeController.Control.Equipment;

namespace EdgeController.Control.Measure;

/// <summary>A battery's resistance, from how its voltage answers steps of its current. It starts at the site file's.</summary>
internal sealed class ResistanceEstimate(BatterySpec battery)
{
    // No battery drops less than this part of its voltage at its full current, and none more than this.
    private const double LeastDropPart = 0.005;
    private const double MostDropPart = 0.25;
    private const double LeastWeightOfAStep = 0.25;

    private readonly double _fullA = Math.Max(battery.MaxChargeA, battery.MaxDischargeA);
    private readonly BatteryChanges _changes = new(battery);
    private double _weight = 1;
    private double _ohm = battery.ResistanceOhm;

    public double Ohm => Math.Clamp(_ohm, LeastDropPart * battery.NominalV / _fullA, MostDropPart * battery.NominalV / _fullA);

    public void Update(double voltageV, double currentA)
    {
        if (_changes.Update(voltageV, currentA) is { IsStep: true } step)
            Learn(-step.VoltageV / step.CurrentA);
    }

    public void Pause() => _changes.Forget();

    // The first steps give their mean.
    private void Learn(double measuredOhm)
    {
        if (measuredOhm <= 0)
            return;

        _ohm = double.Lerp(Ohm, measuredOhm, _weight);
        _weight = Math.Max(LeastWeightOfAStep, _weight / (1 + _weight));
    }
}
