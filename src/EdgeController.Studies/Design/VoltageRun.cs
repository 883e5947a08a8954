using EdgeController.Control.Components;
using EdgeController.Control.Dispatch;

namespace EdgeController.Studies.Design;

/// <summary>In kWh.</summary>
/// <param name="DownHours">In which the battery was empty and the house needed it.</param>
public sealed record VoltageLosses(double LoadKwh, double ConverterKwh, double WiringKwh, double ChemicalKwh, double DownHours)
{
    public double TotalKwh => ConverterKwh + WiringKwh + ChemicalKwh;

    public double Efficiency => LoadKwh > 0 ? LoadKwh / (LoadKwh + TotalKwh) : 0;
}

/// <summary>A house at one bus voltage, with its battery directly on the bus (Habibi 2021, equations 6 to 12).</summary>
internal sealed class VoltageRun
{
    private readonly VoltageLevel _level;
    private readonly BlockBattery _battery;
    private readonly StudyData _data;
    private readonly double[] _netDemandW;
    private readonly double _loadW,
        _converterW,
        _wiringW;

    /// <param name="dcLoadsW">For each of the catalogue's loads.</param>
    public VoltageRun(VoltageLevel level, Catalogue catalogue, double[][] dcLoadsW, double pvScale, StudyData data)
    {
        (_level, _battery, _data, _netDemandW) = (level, catalogue.Battery, data, new double[data.PvW.Length]);
        foreach (var (load, series) in catalogue.Loads.Zip(dcLoadsW))
        {
            var (converter, ohm) = Path(load.Name);
            for (var i = 0; i < _netDemandW.Length; i++)
            {
                var converterW = converter?.LossW(load.Converted * series[i]) ?? 0;
                var wiringW = WiringW(ohm, series[i] + converterW);
                _netDemandW[i] += series[i] + converterW + wiringW;
                (_loadW, _converterW, _wiringW) = (_loadW + series[i], _converterW + converterW, _wiringW + wiringW);
            }
        }

        var (charger, pvOhm) = Path(Catalogue.Pv);
        for (var i = 0; i < _netDemandW.Length; i++)
        {
            var pvW = pvScale * data.PvW[i];
            var converterW = Math.Min(pvW, charger?.LossW(pvW) ?? 0);
            var wiringW = Math.Min(pvW - converterW, WiringW(pvOhm, pvW - converterW));
            _netDemandW[i] -= pvW - converterW - wiringW;
            (_converterW, _wiringW) = (_converterW + converterW, _wiringW + wiringW);
        }
    }

    /// <summary>The battery begins empty, so that it brings no energy of its own. Each way loses the same part.</summary>
    public VoltageLosses With(double batteryKwh)
    {
        var (law, oneWay, hours, mostW) = (
            default(DispatchLaw),
            Math.Sqrt(1 - _battery.RoundTripLoss),
            _data.Step.TotalHours,
            1000 * batteryKwh * _battery.CRate
        );
        var ((grid, gridOhm), usableWh) = (Path(Catalogue.Grid), 1000 * batteryKwh * (1 - _battery.MinSoc));
        var (storedWh, gridW, wiringW, chemicalW, downSteps) = (0.0, 0.0, 0.0, 0.0, 0);
        foreach (var netW in _netDemandW)
        {
            var reach = PowerRange
                .Of(storedWh * oneWay / hours, (usableWh - storedWh) / oneWay / hours)
                .Within(PowerRange.Symmetric(mostW));
            var plan = law.Decide(netW, new BatteryReach(reach, reach));
            var drainW = plan.BatteryW > 0 ? plan.BatteryW / oneWay : plan.BatteryW * oneWay;
            (storedWh, chemicalW) = (storedWh - drainW * hours, chemicalW + drainW - plan.BatteryW);
            (gridW, wiringW) = (gridW + (grid?.LossW(plan.GridW) ?? 0), wiringW + WiringW(gridOhm, plan.GridW));
            downSteps += plan.GridW > 0 && storedWh < 1e-6 ? 1 : 0;
        }

        return new VoltageLosses(
            _data.Kwh(_loadW),
            _data.Kwh(_converterW + gridW),
            _data.Kwh(_wiringW + wiringW),
            _data.Kwh(chemicalW),
            downSteps * hours
        );
    }

    private (ConverterBank? Converter, double Ohm) Path(string name) => (_level.Converters.GetValueOrDefault(name), _level.WiringOhm[name]);

    private double WiringW(double ohm, double powerW) => ohm * powerW * powerW / (_level.Volts * _level.Volts);
}
