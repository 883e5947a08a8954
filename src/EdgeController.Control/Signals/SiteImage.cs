namespace EdgeController.Control.Signals;

/// <summary>The inputs of one cycle, frozen while it runs.</summary>
public sealed class SiteImage(int converterCount)
{
    /// <summary>Monotonic.</summary>
    public TimeSpan Now { get; set; }

    public bool StopRequested { get; set; }

    /// <summary>Commands are not sent, so nobody is expected to obey them.</summary>
    public bool Observing { get; set; }

    public ConverterReadings[] Converters { get; } = new ConverterReadings[converterCount];

    public BmsReadings Bms { get; set; }

    /// <summary>Positive when the site imports.</summary>
    public Reading MeterPowerW { get; set; }
}

public enum ConverterState
{
    Off,
    Starting,
    Standby,
    Running,
    Fault,
}

/// <param name="SourceCapacityW">What it can feed now, after derating and cut-offs; null when the device does not tell.</param>
public readonly record struct ConverterReadings(
    Reading State, Reading Mode, Reading PowerW, Reading VoltageV, Reading? SourceCapacityW = null, Reading? SinkCapacityW = null);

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
    Reading ForceCharge = default);
