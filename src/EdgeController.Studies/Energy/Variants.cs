using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Planning;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Studies.Energy;

/// <summary>A site as it might have been built or set instead.</summary>
public static class Variants
{
    public static Site With(this Site site, Func<ControlSettings, ControlSettings> change) =>
        site with
        {
            Spec = site.Spec with { Settings = change(site.Spec.Settings) },
        };

    /// <summary>The grid converters grow and shrink with the fuse (Ollas, equation 3).</summary>
    public static Site WithFuse(this Site site, double fuseA)
    {
        var (grid, factor) = (site.Spec.Grid, fuseA / site.Spec.Grid.FuseA);
        return (
            site with
            {
                Spec = site.Spec with { Grid = grid with { FuseA = fuseA, FuseLimitW = factor * grid.FuseLimitW } },
            }
        ).WithConverters(
            site.Spec.Converters.Select(converter =>
                converter.Role == ConverterRole.Grid ? Resized(converter, factor * converter.RatingW) : converter
            )
        );
    }

    /// <summary>The same total rating as a main converter and an auxiliary with the share chi, both with the largest one's efficiency curve.</summary>
    public static Site WithChi(this Site site, double chi)
    {
        var (totalW, largest, smallest) = (
            site.Spec.GridConverters.Sum(c => c.RatingW),
            site.Spec.GridConverters.MaxBy(c => c.RatingW)!,
            site.Spec.GridConverters.Reverse().MinBy(c => c.RatingW)!
        );
        var auxiliary = Resized(largest, chi * totalW) with { Name = smallest == largest ? $"{largest.Name}-aux" : smallest.Name };
        return site.WithConverters([
            Resized(largest, (1 - chi) * totalW),
            .. chi > 0 ? [auxiliary] : Array.Empty<ConverterSpec>(),
            .. site.Spec.Converters.Where(c => c.Role != ConverterRole.Grid),
        ]);
    }

    /// <summary>The paper's reference: one grid converter, and plain self-consumption.</summary>
    internal static Site Plain(this Site site) =>
        site.WithChi(0).With(settings => settings with { Dispatch = DispatchKind.SelfConsumption });

    /// <exception cref="InputException">It has no tariff, or nothing to plan.</exception>
    internal static Site RequirePlanning(this Site site) =>
        !SiteModel.CanPlan(site.Spec)
            ? throw new InputException(site.File.Name, 0, "Planning needs one battery and a way to the grid", "Use a house or a rack")
        : site.Planning is null
            ? throw new InputException(
                site.File.Name,
                0,
                "The site has no tariff",
                "Add 'planning: {tariff: tariff.yaml}', or give --tariff"
            )
        : site;

    internal static Site Unplanned(this Site site) =>
        site.With(settings => settings with { Dispatch = DispatchKind.SelfConsumption }).WithRackDispatch(RackDispatchKind.SelfConsumption);

    internal static Site WithRackDispatch(this Site site, RackDispatchKind dispatch) =>
        site with
        {
            Spec = site.Spec with { Rack = site.Spec.Rack with { Dispatch = dispatch } },
        };

    internal static Site WithModulesScaled(this Site site, double factor) =>
        site.WithConverters(
            site.Spec.Converters.Select(module =>
                Resized(module, factor * module.RatingW) with
                {
                    MaxCurrentA = Math.Min(1e12, factor * module.MaxCurrentA),
                }
            )
        );

    /// <summary>More cells in parallel behind the same converter.</summary>
    internal static Site WithBatteryScaled(this Site site, double factor) =>
        site.WithBatteries(battery =>
            battery with
            {
                Model = battery.Model with
                {
                    CapacityWh = factor * battery.Model.CapacityWh,
                    CellLossPerW = battery.Model.CellLossPerW / factor,
                },
                MaxChargeA = factor * battery.MaxChargeA,
                MaxDischargeA = factor * battery.MaxDischargeA,
                Burst = battery.Burst is { } burst ? burst with { ContinuousA = factor * burst.ContinuousA } : null,
            }
        );

    internal static Site WithStandby(this Site site, double standbyW) =>
        site.WithConverters(site.Spec.Converters.Select(converter => converter with { StandbyDrawW = standbyW }));

    /// <summary>No grid converter; the others are inverters, 1.5 points less efficient.</summary>
    internal static Site OnAc(this Site site)
    {
        const double InverterPenalty = 0.015;
        var plain = site.Plain();
        return plain
            .WithConverters(
                plain.Spec.Converters.Select(c =>
                    c.Role == ConverterRole.Grid
                        ? c with
                        {
                            Loss = QuadraticLoss.None,
                            StandbyDrawW = 0,
                        }
                        : c with
                        {
                            Loss = new Altered(c.Loss, 1, InverterPenalty),
                        }
                )
            )
            .WithBatteries(battery =>
                battery.Converter is null
                    ? battery
                    : battery with
                    {
                        Model = battery.Model with { Converter = new Altered(battery.Model.Converter, 1, InverterPenalty) },
                    }
            );
    }

    private static Site WithConverters(this Site site, IEnumerable<ConverterSpec> converters) =>
        site with
        {
            Spec = site.Spec with { Converters = [.. converters] },
        };

    private static Site WithBatteries(this Site site, Func<BatterySpec, BatterySpec> change) =>
        site with
        {
            Spec = site.Spec with { Batteries = [.. site.Spec.Batteries.Select(change)] },
        };

    private static ConverterSpec Resized(ConverterSpec converter, double ratingW) =>
        converter with
        {
            RatingW = ratingW,
            SinkRatingW = converter.SinkRatingW * ratingW / converter.RatingW,
            Loss = converter.Loss is QuadraticLoss quadratic
                ? quadratic with
                {
                    RatingW = ratingW,
                }
                : new Altered(converter.Loss, ratingW / converter.RatingW, 0),
        };

    /// <summary>A curve at another size, and with a further part of the power lost.</summary>
    private sealed record Altered(LossCurve Original, double Size, double Penalty) : LossCurve
    {
        public override double RunningLossW(double busW) => Size * Original.RunningLossW(busW / Size) + Penalty * Math.Abs(busW);

        internal override double BestLoadW(double price, int direction, double lowW, double highW) =>
            Size * Original.BestLoadW(price - Penalty, direction, lowW / Size, highW / Size);
    }
}
