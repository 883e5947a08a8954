using EdgeController.Control.Components;

namespace EdgeController.Control.Equipment;

/// <param name="MinV">The converter's own cut-off, which protects the battery when nobody hears the BMS.</param>
/// <param name="ForceChargeW">The charge that a BMS gets when it asks for one.</param>
public sealed record BatterySpec(
    string Name, BatteryModel Model, SocWindow Window, double MinV, double MaxV, double MaxChargeA, double MaxDischargeA, double ForceChargeW);
