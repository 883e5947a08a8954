using EdgeController.Control.Equipment;

namespace EdgeController.Control.Signals;

/// <summary>The inputs of one cycle, frozen while it runs.</summary>
public sealed class SiteImage(SiteSpec site)
{
    /// <summary>Monotonic.</summary>
    public TimeSpan Now { get; set; }

    /// <summary>Local wall time since Monday 00:00, which may jump. Null while the clock cannot be trusted.</summary>
    public TimeSpan? TimeOfWeek { get; set; }

    public bool StopRequested { get; set; }

    /// <summary>An operator asks, in this cycle, to clear the latched faults.</summary>
    public bool ResetRequested { get; set; }

    /// <summary>Commands are not sent, so nobody is expected to obey them.</summary>
    public bool Observing { get; set; }

    /// <summary>Takes the place of dispatch, but not of the limits.</summary>
    public Trial? Trial { get; set; }

    public Orders Orders { get; set; }

    /// <summary>Null without a valid plan.</summary>
    public Guidance? Guidance { get; set; }

    public ConverterReadings[] Converters { get; } = new ConverterReadings[site.Converters.Count];

    /// <summary>One for each BMS, battery by battery.</summary>
    public BmsReadings[] Bms { get; } = new BmsReadings[site.Batteries.Sum(battery => battery.Members)];

    public NodeReadings[] Nodes { get; } = new NodeReadings[site.Network?.Nodes.Count ?? 0];

    /// <summary>Positive when the site imports.</summary>
    public Reading MeterPowerW { get; set; }

    /// <summary>Like the other circuits, 1 while closed. Open is stop.</summary>
    public Reading EmergencyCircuit { get; set; }

    public Reading ResetButton { get; set; }

    public Reading[] ContactorFeedback { get; } = new Reading[site.Io.Contactors.Count];
}

public enum ConverterState
{
    Off,
    Starting,
    Standby,
    Running,
    Fault,
}

/// <summary>A null reading is one that the device does not offer.</summary>
/// <param name="SourceCapacityW">What it can feed now, after derating and cut-offs.</param>
/// <param name="RefusesCommands">It answers reads, but its last command could not be written.</param>
public readonly record struct ConverterReadings(
    Reading? State,
    Reading? Mode,
    Reading PowerW,
    Reading VoltageV,
    Reading SourceCapacityW = default,
    Reading SinkCapacityW = default,
    Reading? TemperatureC = null,
    Reading DcVoltageV = default,
    bool RefusesCommands = false
);

/// <param name="CurrentA">What a source feeds, or a load takes.</param>
public readonly record struct NodeReadings(Reading VoltageV, Reading CurrentA, Reading PvCurrentA)
{
    /// <summary>Zero where there is no charger; null while it is silent.</summary>
    internal double? ChargerA(NodeSpec node) => node.Charger is null ? 0 : PvCurrentA.Value;
}

/// <param name="ChargeLimitA">Usable: zero when the BMS forbids charging.</param>
/// <param name="ForceCharge">Not zero when the battery asks to be charged now.</param>
public readonly record struct BmsReadings(
    Reading SocPercent,
    Reading VoltageV,
    Reading CurrentA,
    Reading ChargeLimitA,
    Reading DischargeLimitA,
    Reading ChargeVoltageV = default,
    Reading DischargeVoltageV = default,
    Reading ForceCharge = default
);
