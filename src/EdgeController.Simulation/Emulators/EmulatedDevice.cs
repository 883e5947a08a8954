using EdgeController.Control.Signals;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Simulation.Plant;
using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Simulation.Plant.Network;

namespace EdgeController.Simulation.Emulators;

/// <summary>A part of the plant as named points, whatever profile puts them on the wire. Points that it does not know read as zero.</summary>
/// <param name="converter">The one that it is, or for a sensor the one that it measures.</param>
internal sealed class EmulatedDevice(DeviceSpec spec, SitePlant plant, PlantConverter? converter)
{
    private static readonly TimeSpan UsualMeterLag = TimeSpan.FromSeconds(1);

    private readonly DelayLine _meter = new();
    private readonly DeviceInstruments _instruments = plant.Instruments[spec.IsConverter ? converter!.Spec.Name : spec.Name];

    public DeviceSpec Spec => spec;

    public SitePlant Plant => plant;

    /// <summary>Null for a device that takes no commands.</summary>
    public PlantConverter? Converter => spec.IsConverter ? converter : null;

    /// <summary>False to pull its data cable; the device itself runs on.</summary>
    public bool IsPluggedIn { get; set; } = true;

    /// <summary>How old a meter's power is when it is read.</summary>
    public TimeSpan Lag { get; set; } = plant.Instruments[spec.Name].Errors.Lag ?? UsualMeterLag;

    /// <summary>A meter's current transformers face the wrong way, or a BMS speaks a dialect with the other sign.</summary>
    public bool IsReversed { get; set; }

    /// <summary>It goes on answering, with the values that it had.</summary>
    public bool IsFrozen { get; set; }

    /// <summary>How much older than usual all its values are.</summary>
    public TimeSpan Staleness { get; set; }

    /// <summary>Points held at a value, whatever the plant does.</summary>
    public Dictionary<string, double> Forced { get; } = [];

    /// <summary>When each register in its EEPROM was written.</summary>
    public List<(CommandField Field, TimeSpan At)> StoredWrites { get; } = [];

    /// <summary>A meter takes its own power from the grid.</summary>
    public bool IsPresent => IsPluggedIn && (spec.Role != DeviceRole.Meter || plant.Grid.IsPresent);

    /// <summary>Of a BMS that leaves its limits as they are and raises these instead.</summary>
    private string[] AlarmPoints { get; } =
    [
        .. (spec.Profile as CanProfile)?.Points.SelectMany(point => point.Gates).Where(gate => !gate.MustBeSet).Select(gate => gate.Point)
            ?? [],
    ];

    private bool ShowsAlarms => AlarmPoints.Length > 0;

    /// <summary>The current that it last put on the wire.</summary>
    public double LastShownA { get; private set; }

    public TimeSpan Now => plant.Now;

    public string TextOf(string point) => point == PointNames.Manufacturer ? "EMULATED" : converter?.Spec.Name ?? spec.Name;

    public Func<double> Bind(string point)
    {
        var required = spec.Profile.Requirements.FirstOrDefault(rule => rule.Point == point)?.Value ?? 0;
        var live = spec.Role switch
        {
            DeviceRole.Meter => OfMeter(point, plant.Grid),
            DeviceRole.Bms => OfBms(point, plant.Batteries.First(battery => battery.Spec.Bms.Contains(spec.Name))),
            DeviceRole.Sensor when plant is NetworkPlant network => OfNode(point, network),
            DeviceRole.Sensor when converter is null => OfLoad(point),

            // A module that also reports its battery shows the DC side's volts and amps.
            DeviceRole.PcsModule when spec.Profile is ModbusProfile => OfBms(point, plant.Battery!) ?? OfConverter(point, converter!),
            _ => OfConverter(point, converter!),
        };
        var shown = live is null ? null : Measured(point, live);
        var ownLag = spec.Role == DeviceRole.Meter ? default : _instruments.Errors.Lag ?? default;
        var delay = new DelayLine();
        Func<double> read = () =>
            Forced.Count > 0 && Forced.TryGetValue(point, out var value)
                ? value
                : delay.Pass(shown?.Invoke() ?? required, Now, IsFrozen ? TimeSpan.MaxValue : ownLag + Staleness);
        return point == PointNames.CurrentA ? () => LastShownA = read() : read;
    }

    /// <summary>Changes one field of the converter's command, as a write to its register does.</summary>
    public void Store(Span<double> fields, CommandField field, double value, Storage? storage)
    {
        CommandFields.Set(fields, field, value);
        if (storage is not null && (storage.UnlessPoint is null || Bind(storage.UnlessPoint)() == 0))
            StoredWrites.Add((field, Now));
    }

    private Func<double> Measured(string point, Func<double> truth)
    {
        // A converter's firmware reports no flow while its power stage is off.
        double Flow(Instrument instrument) => Converter is { State: not ConverterState.Running } ? truth() : instrument.Shows(truth());

        return point switch
        {
            PointNames.VoltageV or PointNames.DcVoltageV => () => _instruments.Voltage.Shows(truth()),
            PointNames.CurrentA => () => Flow(_instruments.Current),
            PointNames.ActivePowerW or PointNames.DcPowerW => () => Flow(_instruments.Power),
            _ => truth,
        };
    }

    private Func<double>? OfBms(string point, PlantBattery battery) =>
        point switch
        {
            PointNames.SocPercent => () => Math.Round(100 * battery.Bms.Soc),
            PointNames.VoltageV => () => battery.VoltageV,
            PointNames.CurrentA => () => (IsReversed ? -1 : 1) * battery.CurrentA / battery.Bms.Members,
            PointNames.ChargeLimitA => () => (ShowsAlarms ? battery.Bms.StatedChargeA : battery.Bms.ChargeLimitA) / battery.Bms.Members,
            PointNames.DischargeLimitA => () =>
                (ShowsAlarms ? battery.Bms.StatedDischargeA : battery.Bms.DischargeLimitA) / battery.Bms.Members,
            PointNames.ChargeVoltageV => () => battery.Bms.ChargeVoltageV,
            PointNames.DischargeVoltageV => () => battery.Bms.DischargeVoltageV,
            PointNames.ForceCharge => () => battery.Bms.WantsCharge ? 1 : 0,
            PointNames.TemperatureC => () => 22,
            "charge_allowed" or "discharge_allowed" => () => battery.Bms.IsContactorClosed ? 1 : 0,
            _ when AlarmPoints.Contains(point) => () => battery.Bms.IsAlarmed ? 1 : 0,
            "soh_percent" => () => 100,
            "modules" => () => Math.Ceiling(battery.Spec.Model.CapacityWh / 2500),
            _ => null,
        };

    private Func<double>? OfConverter(string point, PlantConverter converter) =>
        point switch
        {
            PointNames.State => () => (int)converter.State,
            PointNames.Mode => () => (int)converter.Mode,
            PointNames.ActivePowerW => () => converter.PowerW,
            PointNames.VoltageV => () => converter.VoltageV,
            PointNames.CurrentA => () => converter.PowerW / Math.Max(1, converter.VoltageV),
            PointNames.SourceCapacityW => () => converter.Capacity.SourceW,
            PointNames.SinkCapacityW => () => converter.Capacity.SinkW,
            PointNames.TemperatureC => () => converter.TemperatureC,
            PointNames.RatingW => () => converter.TrueRatingW,
            PointNames.DcPowerW => () => converter.PowerW + converter.LossW,
            PointNames.DcVoltageV => () => plant.BusV,
            "enabled" => () => converter.Mode == ConverterMode.Off ? 0 : 1,
            "faults" or "trips" => () => (int)converter.Faults,
            "in_fallback" => () => converter.IsInFallback ? 1 : 0,
            "map_version" or "saving_off" => () => 1,
            "system_voltage_v" => () => 48,
            _ => null,
        };

    private Func<double>? OfLoad(string point) =>
        point switch
        {
            PointNames.VoltageV => () => plant.BusV,
            PointNames.CurrentA => () => plant.LoadSuppliedW / Math.Max(1, plant.BusV),
            PointNames.ActivePowerW => () => plant.LoadSuppliedW,
            PointNames.TemperatureC => () => 25,
            _ => null,
        };

    private Func<double>? OfNode(string point, NetworkPlant network)
    {
        var (index, node) = plant.Spec.Network!.Nodes.Index().FirstOrDefault(entry => entry.Item.Sensors.Contains(spec.Name));
        var (circuit, source) = (network.Circuit, network.Sources.GetValueOrDefault(index));
        double CurrentA() =>
            source is null ? circuit.LoadA(index)
            : node.Charger == spec.Name ? source.ChargerA
            : circuit.SourceA(index);
        return node is null
            ? OfLoad(point)
            : point switch
            {
                PointNames.VoltageV => () => circuit.TerminalV(index),
                PointNames.CurrentA => CurrentA,
                PointNames.ActivePowerW => () => circuit.TerminalV(index) * CurrentA(),
                PointNames.TemperatureC => () => source?.AmbientC ?? 25,
                _ => null,
            };
    }

    private Func<double>? OfMeter(string point, AcGrid grid) =>
        point switch
        {
            PointNames.ActivePowerW => () => LaggedW(grid),
            "power_l1_w" or "power_l2_w" or "power_l3_w" => () => LaggedW(grid) / 3,
            PointNames.VoltageV or "voltage_l2_v" or "voltage_l3_v" => () => 230,
            "voltage_l1_l2_v" => () => 400,
            PointNames.CurrentA or "current_l2_a" or "current_l3_a" => () =>
                Math.Abs(LaggedW(grid)) / 230 / (spec.Profile.IndexOf("current_l2_a") < 0 ? 1 : 3),
            PointNames.FrequencyHz => () => 50,
            PointNames.ImportKwh => () => grid.ImportWh / 1000,
            PointNames.ExportKwh => () => grid.ExportWh / 1000,
            _ => null,
        };

    private double LaggedW(AcGrid grid) => _meter.Pass(grid.PowerW, Now, Lag) * (IsReversed ? -1 : 1);
}
