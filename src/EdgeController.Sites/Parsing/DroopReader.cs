using EdgeController.Control.Equipment;
using EdgeController.Sites.Analysis;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

internal static class DroopReader
{
    public static DroopSettings Read(Section droop)
    {
        var (usual, law) = (new DroopSettings(), droop.Required("law", "ic-v"));
        if (law.Text() is { } text && !DroopNames.Laws.ContainsKey(text))
            law.Error($"droop.law: {UserText.Quote(text)} is not known", UserText.Suggest(text, [.. DroopNames.Laws.Keys]));
        return new DroopSettings
        {
            Law = DroopNames.Laws.GetValueOrDefault(law.Text() ?? ""),
            CostSlopeV = droop["ic_slope_v"].Number(1e-6, 1e9) ?? usual.CostSlopeV,
            NominalCost = droop["nominal_ic"].Number(0, 1e6) ?? usual.NominalCost,
            SocSlopeV = droop["soc_slope_v"].Number(1e-3, 1e6) ?? usual.SocSlopeV,
            Exponent = droop["exponent"].Number(0.1, 8) ?? usual.Exponent,
            LocalOhm = droop["local_ohm"].Number(0.0001, 100),
            FilterTime = droop["filter_time"].Duration("500ms", "10m") ?? usual.FilterTime,
            RestorationTime = droop["restoration_time"].Duration("30s", "1d"),
        };
    }

    /// <param name="isSound">Nothing else is wrong, so the model can be built.</param>
    public static void Check(Section root, SiteSpec site, bool isSound)
    {
        foreach (
            var (battery, field) in site
                .Batteries.Zip(root["batteries"].Section().Entries)
                .Where(_ => site.Droop.Law == DroopKind.IncrementalCost)
        )
        {
            if (DroopNames.UnfitForCostDroop(battery) is not { } problem)
                continue;
            field.Section()["cycle_life"].Error(problem, "Give a 'cost' and a 'cycle_life' with b1 above 1 or a larger b2; or use soc-v");
            isSound = false;
        }

        if (!isSound || site.Droop.Law is not (DroopKind.Soc or DroopKind.IncrementalCost))
            return;
        var (stability, slope) = (
            new DroopStability(site),
            root["droop"].Section()[site.Droop.Law == DroopKind.Soc ? "soc_slope_v" : "ic_slope_v"]
        );
        foreach (var (i, battery) in site.Batteries.Index())
        {
            if (
                Enumerable
                    .Range(0, 10)
                    .Count(tenth =>
                        stability.LawOf(i).IsConfinedAt(double.Lerp(battery.Window.Min, battery.Window.Max, (tenth + 0.5) / 10))
                    ) > 3
            )
            {
                slope.Warn(
                    $"Over much of its window the setpoint of '{battery.Name}' is held at the edge of the band, where the law does nothing",
                    site.Droop.Law == DroopKind.Soc
                        ? "Lower the slope"
                        : $"Lower the slope, or set nominal_ic near {battery.Life!.IncrementalCost(0.5):G2}, its cost when half full"
                );
            }
        }

        var critical = stability.CriticalSlope();
        var remedy = $"Keep it below {critical / 2:G3}, half of where that begins; or shorten the period, or raise local_ohm";
        if (stability.Slope >= critical)
            slope.Error("At this period and with these cables, the slope makes the batteries oscillate", remedy);
        else if (stability.Slope >= critical / 2)
            slope.Warn("The slope is close to making the batteries oscillate", remedy);
    }
}
