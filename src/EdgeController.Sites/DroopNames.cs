using EdgeController.Control.Equipment;

namespace EdgeController.Sites;

/// <summary>The droop laws as users meet them.</summary>
public static class DroopNames
{
    public static IReadOnlyDictionary<string, DroopKind> Laws { get; } =
        new Dictionary<string, DroopKind>(StringComparer.OrdinalIgnoreCase)
        {
            ["p-v"] = DroopKind.Power,
            ["adaptive-p-v"] = DroopKind.AdaptivePower,
            ["soc-v"] = DroopKind.Soc,
            ["ic-v"] = DroopKind.IncrementalCost,
        };

    public static string Of(DroopKind law) => Laws.First(entry => entry.Value == law).Key;

    /// <returns>Why IC-V cannot steer this battery; null if it can.</returns>
    public static string? UnfitForCostDroop(BatterySpec battery) =>
        battery.Life switch
        {
            null => $"IC-V needs the cycle life of '{battery.Name}'",
            { TurningSoc: < 0.3 } =>
                $"The incremental cost of '{battery.Name}' does not fall as it fills, so IC-V would be positive feedback",
            _ => null,
        };
}
