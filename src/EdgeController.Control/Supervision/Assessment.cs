using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>What the BMS permits, within the site file's own limits.</summary>
internal readonly record struct BatteryCondition(
    double Soc, PowerRange Permitted, double ChargeLimitA, double DischargeLimitA, double MinV, double MaxV, bool WantsCharge);

/// <summary>Turns an image into the health and the few quantities on which a cycle decides.</summary>
internal sealed class Assessment
{
    private readonly SiteSpec _site;
    private readonly SocEstimator? _soc;
    private readonly AcLoadObserver _acLoad;
    private (double Last, double BeforeLast)? _recentNetW;

    public Assessment(SiteSpec site)
    {
        _site = site;
        _soc = site.Battery is null ? null : new SocEstimator(site.Battery.Model);
        _acLoad = new AcLoadObserver(site.Grid, site.Settings.Period);
        Converters = [.. site.Converters.Select(spec => new TrackedConverter(spec, site.Settings))];
        GridConverters = Array.FindAll(Converters, c => c.Spec.Role == ConverterRole.Grid);
        PvConverters = Array.FindAll(Converters, c => c.Spec.Role == ConverterRole.Pv);
        BatteryConverter = Array.Find(Converters, c => c.Spec.Role == ConverterRole.Battery);
    }

    public TrackedConverter[] Converters { get; }

    public TrackedConverter[] GridConverters { get; }

    public TrackedConverter[] PvConverters { get; }

    public TrackedConverter? BatteryConverter { get; }

    public TimeSpan Now { get; private set; }

    public Faults Faults { get; private set; }

    /// <summary>Load less PV at the bus, which is what the grid and battery converters that we hear carry together.</summary>
    public double NetDemandW { get; private set; }

    public double? BusV { get; private set; }

    /// <summary>Null while any of the BMS's essential values is missing or stale: then no current is permitted.</summary>
    public BatteryCondition? Battery { get; private set; }

    /// <summary>Null without a meter.</summary>
    public double? OtherAcLoadW { get; private set; }

    public bool HasGrid { get; private set; }

    public bool HasBattery => Battery is not null && BatteryConverter is { IsUsable: true };

    public void Update(SiteImage image)
    {
        Now = image.Now;
        for (var i = 0; i < Converters.Length; i++)
            Converters[i].Observe(image.Converters[i], Now, expectObedience: !image.Observing);
        MeasureBus();
        OtherAcLoadW = _acLoad.Update(image.MeterPowerW, OwnAcPowerW(), Now);
        Battery = _site.Battery is { } battery ? Assess(battery, image.Bms) : null;
        FindFaults();
    }

    private void MeasureBus()
    {
        var (netW, voltageSum, count) = (0.0, 0.0, 0);
        foreach (var converter in Converters)
        {
            if (converter.IsHeard && converter.Spec.Role != ConverterRole.Pv)
                (netW, voltageSum, count) = (netW + converter.PowerW, voltageSum + converter.VoltageV, count + 1);
        }

        // Converters are read at slightly different moments, so a handover can count power twice for one cycle. A median drops that.
        var (last, beforeLast) = _recentNetW ?? (netW, netW);
        NetDemandW = Math.Clamp(netW, Math.Min(last, beforeLast), Math.Max(last, beforeLast));
        _recentNetW = count > 0 ? (netW, last) : null;
        BusV = count > 0 ? voltageSum / count : null;
    }

    private double OwnAcPowerW()
    {
        var totalW = 0.0;
        foreach (var converter in GridConverters)
        {
            if (converter is { IsHeard: true, State: ConverterState.Running })
                totalW += converter.PowerW + converter.Spec.Loss.RunningLossW(converter.PowerW);
        }

        return totalW;
    }

    private BatteryCondition? Assess(BatterySpec battery, BmsReadings bms)
    {
        if (bms is not { SocPercent.Value: { } percent, VoltageV.Value: { } voltageV, CurrentA.Value: { } currentA }
            || bms is not { ChargeLimitA.Value: { } chargeA, DischargeLimitA.Value: { } dischargeA })
        {
            _soc!.Forget();
            return null;
        }

        chargeA = Math.Clamp(chargeA, 0, battery.MaxChargeA);
        dischargeA = Math.Clamp(dischargeA, 0, battery.MaxDischargeA);
        return new BatteryCondition(
            _soc!.Update(percent / 100, voltageV * currentA, Now),
            PowerRange.Of(sourceW: battery.Model.BusW(voltageV * dischargeA), sinkW: voltageV * chargeA),
            chargeA,
            dischargeA,
            Math.Clamp(bms.DischargeVoltageV.Value ?? battery.MinV, battery.MinV, battery.MaxV),
            Math.Clamp(bms.ChargeVoltageV.Value ?? battery.MaxV, battery.MinV, battery.MaxV),
            WantsCharge: bms.ForceCharge.Value > 0);
    }

    private void FindFaults()
    {
        (Faults, HasGrid) = (Faults.None, false);
        foreach (var converter in Converters)
        {
            HasGrid |= converter is { IsUsable: true, Spec.Role: ConverterRole.Grid };
            Raise(Faults.ConverterSilent, converter.Health == ConverterHealth.Silent);
            Raise(Faults.ConverterTripped, converter.Health == ConverterHealth.Tripped);
            Raise(Faults.ConverterDisobeys, converter.Health == ConverterHealth.Disobeys);
        }

        Raise(Faults.BmsSilent, _site.Battery is not null && Battery is null);
        Raise(Faults.MeterSilent, _site.Grid.HasMeter && OtherAcLoadW is null);
        Raise(Faults.NoGrid, GridConverters.Length > 0 && !HasGrid);
        Raise(Faults.NoBusHolder, !HasGrid && !HasBattery);
    }

    private void Raise(Faults fault, bool condition) => Faults |= condition ? fault : Faults.None;
}
