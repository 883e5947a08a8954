using EdgeController.Control.Components;

namespace EdgeController.Control.Measure;

/// <summary>A battery's state, and what its BMS permits within the site file's own limits.</summary>
/// <param name="Permitted">The two current limits, as power on the bus.</param>
internal readonly record struct BatteryCondition(
    double Soc,
    double VoltageV,
    double CurrentA,
    PowerRange Permitted,
    double ChargeLimitA,
    double DischargeLimitA,
    double MinV,
    double MaxV,
    bool WantsCharge
)
{
    /// <summary>After a trip, dispatch keeps within this. Loads that have no other source may take all that is permitted.</summary>
    public double GentleSourceW { get; init; } = double.MaxValue;

    public PowerRange Gentle => Permitted with { MaxW = Math.Min(Permitted.MaxW, GentleSourceW) };

    public BatteryCondition WithLimits(double chargeA, double dischargeA, BatteryModel model) =>
        this with
        {
            ChargeLimitA = chargeA,
            DischargeLimitA = dischargeA,
            Permitted = PowerRange.Of(sourceW: model.BusW(VoltageV * dischargeA), sinkW: VoltageV * chargeA),
        };
}
