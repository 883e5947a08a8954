using EdgeController.Control.Dispatch;
using EdgeController.Control.Network;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control;

/// <summary>What the last cycle found and decided.</summary>
/// <param name="Latched">The faults that stay until a reset.</param>
/// <param name="Plan">Null unless the controller is dispatching.</param>
/// <param name="FallbackConfirmed">Every converter that answers has been sent to its fallback and shows it.</param>
/// <param name="HasEnded">The stop that was asked for is complete.</param>
/// <param name="ShedLoads">A bit for each of the site's loads.</param>
public readonly record struct ControlStatus(
    SiteState State,
    Faults Faults,
    Faults Latched,
    DispatchPlan? Plan,
    double? BusV,
    double? NetDemandW,
    double? Soc,
    TimeSpan BurstUsed,
    bool PvIsHeldBack,
    bool FallbackConfirmed,
    bool HasEnded,
    ulong ShedLoads,
    NetworkFindings Network
)
{
    public Orders Orders { get; init; }

    /// <summary>At the meter, beside our converters; null without one.</summary>
    public double? OtherAcLoadW { get; init; }
}

/// <param name="WearCost">Since its record began; zero without a cycle life.</param>
public readonly record struct BatteryStatus(double? Soc, double WearCost)
{
    /// <summary>Null, like the rest, while no BMS is heard.</summary>
    public double? VoltageV { get; init; }

    public double? CurrentA { get; init; }

    /// <summary>The least of what the BMS and the site file allow.</summary>
    public double? ChargeLimitA { get; init; }

    public double? DischargeLimitA { get; init; }
}

/// <summary>The reports are null while the converter is silent.</summary>
public readonly record struct ConverterStatus(
    ConverterHealth Health,
    DutyKind Duty,
    ConverterState? State,
    ConverterMode? Mode,
    double? PowerW,
    double? TemperatureC,
    ServiceRecord Service
)
{
    /// <summary>By how much its voltmeter reads too high; null until that is known.</summary>
    internal double? VoltageOffsetV { get; init; }
}
