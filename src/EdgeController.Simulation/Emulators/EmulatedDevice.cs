using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Simulation.Plant;

namespace EdgeController.Simulation.Emulators;

/// <summary>A part of the plant as named points, whatever profile puts them on the wire. Points that it does not know read as zero.</summary>
internal sealed class EmulatedDevice(DeviceSpec spec, DcPlant plant)
{
    private readonly Queue<(TimeSpan At, double PowerW)> _meterHistory = [];
    private TimeSpan _lastSampledAt;

    public DeviceSpec Spec => spec;

    /// <summary>Null for a device that takes no commands.</summary>
    public PlantConverter? Converter { get; } = spec.IsConverter ? plant[spec.Name] : null;

    /// <summary>False to pull its data cable; the device itself runs on.</summary>
    public bool IsPluggedIn { get; set; } = true;

    /// <summary>How old a meter's power is when it is read.</summary>
    public TimeSpan Lag { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>A meter takes its own power from the grid.</summary>
    public bool IsPresent => IsPluggedIn && (spec.Role != DeviceRole.Meter || plant.Grid.IsPresent);

    public TimeSpan Now => plant.Now;

    public string TextOf(string point) => point == PointNames.Manufacturer ? "EMULATED" : spec.Name;

    public Func<double> Bind(string point) => spec.Role switch
    {
        DeviceRole.Meter => OfMeter(point, plant.Grid),
        DeviceRole.Bms => OfBms(point, plant.Battery!),
        _ => OfConverter(point, Converter!),
    } ?? (static () => 0);

    private static Func<double>? OfConverter(string point, PlantConverter converter) => point switch
    {
        PointNames.State => () => (int)converter.State,
        PointNames.Mode => () => (int)converter.Mode,
        PointNames.ActivePowerW => () => converter.PowerW,
        PointNames.VoltageV => () => converter.VoltageV,
        PointNames.CurrentA => () => converter.PowerW / Math.Max(1, converter.VoltageV),
        PointNames.SourceCapacityW => () => converter.Capacity.SourceW,
        PointNames.SinkCapacityW => () => converter.Capacity.SinkW,
        PointNames.TemperatureC => () => converter.TemperatureC,
        "faults" => () => (int)converter.Faults,
        "in_fallback" => () => converter.IsInFallback ? 1 : 0,
        "rating_w" => () => converter.Spec.RatingW,
        "map_version" => () => 1,
        _ => null,
    };

    private static Func<double>? OfBms(string point, PlantBattery battery) => point switch
    {
        PointNames.SocPercent => () => Math.Round(100 * battery.Soc),
        PointNames.VoltageV => () => battery.VoltageV,
        PointNames.CurrentA => () => battery.CurrentA,
        PointNames.ChargeLimitA => () => battery.Bms.ChargeLimitA,
        PointNames.DischargeLimitA => () => battery.Bms.DischargeLimitA,
        PointNames.ChargeVoltageV => () => battery.Spec.MaxV,
        PointNames.DischargeVoltageV => () => battery.Spec.MinV,
        PointNames.ForceCharge => () => battery.Bms.WantsCharge ? 1 : 0,
        PointNames.TemperatureC => () => 22,
        "charge_allowed" or "discharge_allowed" => () => battery.Bms.IsContactorClosed ? 1 : 0,
        "soh_percent" => () => 100,
        "modules" => () => Math.Ceiling(battery.Spec.Model.CapacityWh / 2500),
        _ => null,
    };

    private Func<double>? OfMeter(string point, AcGrid grid) => point switch
    {
        PointNames.ActivePowerW => () => LaggedW(grid),
        "power_l1_w" or "power_l2_w" or "power_l3_w" => () => LaggedW(grid) / 3,
        PointNames.VoltageV or "voltage_l2_v" or "voltage_l3_v" => () => 230,
        PointNames.CurrentA or "current_l2_a" or "current_l3_a" => () => Math.Abs(LaggedW(grid)) / 3 / 230,
        PointNames.FrequencyHz => () => 50,
        PointNames.ImportKwh => () => grid.ImportWh / 1000,
        PointNames.ExportKwh => () => grid.ExportWh / 1000,
        _ => null,
    };

    // Sampled when it is read, so it lags by at most Lag; a reader that is slower than that gets the present value.
    private double LaggedW(AcGrid grid)
    {
        if (_meterHistory.Count == 0 || _lastSampledAt != Now)
            _meterHistory.Enqueue((_lastSampledAt = Now, grid.PowerW));
        while (Now - _meterHistory.Peek().At > Lag)
            _meterHistory.Dequeue();
        return _meterHistory.Peek().PowerW;
    }
}
