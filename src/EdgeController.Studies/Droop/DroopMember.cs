using EdgeController.Control.Droop;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;

namespace EdgeController.Studies.Droop;

/// <summary>One battery of a droop study: the service's law and taper on an ideal converter.</summary>
internal sealed class DroopMember
{
    private readonly ConverterSpec _converter;
    private readonly DroopLaw _law;
    private readonly WindowTaper _taper;
    private (DroopLine Line, double LeastW, double MostW) _setpoints;

    public DroopMember(SiteSpec site, BatterySpec battery, double soc)
    {
        _converter = site.Converters.First(converter => converter.Name == battery.Converter);
        (Battery, Soc, _law, _taper) = (
            battery,
            soc,
            new DroopLaw(site.Bus, site.Droop, _converter, battery.Life),
            new WindowTaper(battery, site.Settings.SocHysteresis)
        );
    }

    public BatterySpec Battery { get; }

    public double Soc { get; private set; }

    public double PowerW { get; private set; }

    public double PeakW { get; private set; }

    public double WearCost { get; private set; }

    public double? IncrementalCost => Battery.Life?.IncrementalCost(Math.Min(Soc, 0.999));

    public void Decide()
    {
        var ((discharge, charge), batteryV) = (_taper.At(Soc), Battery.NominalV);
        _setpoints = (
            _law.LineAt(Soc, isCharging: PowerW < 0),
            -Math.Min(_converter.SinkRatingW, charge * Battery.MaxChargeA * batteryV),
            Math.Min(_converter.RatingW, discharge * Battery.MaxDischargeA * batteryV)
        );
    }

    public double CurrentA(double busV) =>
        Math.Clamp(
            (_setpoints.Line.VoltageV - busV) / (_setpoints.Line.Ohm + _converter.CableOhm),
            _setpoints.LeastW / busV,
            _setpoints.MostW / busV
        );

    public void Carry(double busV, double hours)
    {
        var (currentA, model, before) = (CurrentA(busV), Battery.Model, Soc);
        PowerW = currentA * (busV + currentA * _converter.CableOhm);
        PeakW = Math.Max(PeakW, Math.Abs(PowerW));
        Soc = Math.Clamp(Soc - model.DrainW(model.TerminalW(PowerW)) * hours / model.CapacityWh, 0, 1);
        WearCost += Battery.Life?.WearCost(before, Soc) ?? 0;
    }
}
