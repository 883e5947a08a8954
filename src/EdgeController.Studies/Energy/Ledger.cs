using EdgeController.Control.Equipment;

namespace EdgeController.Studies.Energy;

/// <summary>Adds up the steps of a run, in watts.</summary>
internal sealed class Ledger(ConverterSpec[] converters, BatterySpec? battery, double startSoc, StudyData data)
{
    private const double PartialBelow = 0.2;

    private readonly (int Steps, int PartialSteps, int Starts, bool IsRunning)[] _uses = new (int, int, int, bool)[converters.Length];
    private readonly double _socPerW = data.Step.TotalHours / (battery?.Model.CapacityWh ?? 1);
    private readonly double _startSoc = startSoc;
    private double _importW,
        _exportW,
        _gridLossW,
        _batteryLossW,
        _cellLossW,
        _pvLossW,
        _curtailedW,
        _unservedW,
        _dischargedSoc;

    public double Soc { get; private set; } = startSoc;

    public int StepsOf(int converter) => _uses[converter].Steps;

    /// <returns>Its loss. At rest that is its standby draw.</returns>
    public double Run(int converter, double powerW)
    {
        var spec = converters[converter];
        ref var use = ref _uses[converter];
        use =
            powerW == 0
                ? use with
                {
                    IsRunning = false,
                }
                : (
                    use.Steps + 1,
                    use.PartialSteps + (Math.Abs(powerW) < PartialBelow * spec.RatingW ? 1 : 0),
                    use.Starts + (use.IsRunning ? 0 : 1),
                    true
                );
        return powerW == 0 ? spec.StandbyDrawW : spec.Loss.RunningLossW(powerW);
    }

    public void Drain(double terminalW)
    {
        if (terminalW == 0)
            return;
        var fall = battery!.Model.DrainW(terminalW) * _socPerW;
        (Soc, _dischargedSoc, _cellLossW) = (
            Soc - fall,
            _dischargedSoc + Math.Max(0, fall),
            _cellLossW + battery.Model.CellLossW(terminalW)
        );
    }

    /// <param name="shortW">Demand that nothing met; negative for a surplus that nothing took.</param>
    public void Book(double meterW, double shortW, double gridLossW, double batteryLossW = 0, double pvLossW = 0)
    {
        (_importW, _exportW) = meterW > 0 ? (_importW + meterW, _exportW) : (_importW, _exportW - meterW);
        (_unservedW, _curtailedW) = shortW > 0 ? (_unservedW + shortW, _curtailedW) : (_unservedW, _curtailedW - shortW);
        (_gridLossW, _batteryLossW, _pvLossW) = (_gridLossW + gridLossW, _batteryLossW + batteryLossW, _pvLossW + pvLossW);
    }

    public EnergyAccount Close() =>
        new(
            data.LoadKwh,
            data.PvKwh,
            data.Kwh(_importW),
            data.Kwh(_exportW),
            new Losses(data.Kwh(_gridLossW), data.Kwh(_batteryLossW), data.Kwh(_cellLossW), data.Kwh(_pvLossW)),
            data.Kwh(_curtailedW),
            data.Kwh(_unservedW),
            data.Kwh((Soc - _startSoc) / _socPerW),
            _dischargedSoc,
            [
                .. converters.Zip(_uses, (spec, use) =>
                    new ConverterUse(spec.Name, use.Steps * data.Step.TotalHours, use.PartialSteps * data.Step.TotalHours, use.Starts)
                ),
            ]
        );
}
