using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Rack;
using EdgeController.Control.Sharing;
using EdgeController.Planning.Schedules;

namespace EdgeController.Planning;

/// <summary>A site for the planner, with the losses that its own sharing and module count give.</summary>
/// <param name="SeesPv">False on a rack, which knows only load less PV and cannot curtail.</param>
internal sealed record SiteModel(Storage Battery, Connection Grid, bool SeesPv)
{
    public static bool CanPlan(SiteSpec site) =>
        site is { Topology: not (Topology.Droop or Topology.Network), Battery: not null } && site.GridConverters.Any(c => !c.IsLockedOut);

    public static SiteModel Of(SiteSpec site)
    {
        ConverterSpec[] converters = [.. site.GridConverters.Where(converter => !converter.IsLockedOut)];
        var grid = new Connection(site.Grid.FuseLimitW / 1000, site.Grid.MostExportW / 1000);
        return site.Topology == Topology.Rack ? OfRack(site.Battery!, converters, grid) : OfHouse(site, converters, grid);
    }

    private static SiteModel OfRack(BatterySpec battery, ConverterSpec[] modules, Connection grid)
    {
        var rated = modules.Aggregate(default(PowerRange), (sum, module) => sum.Plus(module.RatedAt(battery.NominalV)));
        double LossW(double powerW)
        {
            var offers = Array.ConvertAll(modules, m => new ConverterOffer(m.RatedAt(battery.NominalV).Toward(powerW), m.Loss));
            return ModuleCount.LossW(0.999_999 * rated.Clamp(powerW), offers.AsSpan(0, ModuleCount.Best(powerW, offers)));
        }

        return new(StorageOf(battery, rated, LossW), grid, SeesPv: false);
    }

    private static SiteModel OfHouse(SiteSpec site, ConverterSpec[] converters, Connection grid)
    {
        var (sharing, sharesW) = (ConverterSelection.LawFor(site.Settings.Sharing, converters.Length), new double[converters.Length]);
        double LossKw(double powerKw)
        {
            sharing.Share(1000 * powerKw, [.. converters.Select(c => new ConverterOffer(c.Rated.Toward(powerKw), c.Loss))], sharesW);
            return converters.Zip(sharesW, (converter, shareW) => converter.Loss.LossW(shareW)).Sum() / 1000;
        }

        var rating = (SourceKw: converters.Sum(c => c.RatingW) / 1000, SinkKw: converters.Sum(c => c.SinkRatingW) / 1000);
        var rated = site.Converters.FirstOrDefault(c => c.Role == ConverterRole.Battery)?.Rated ?? PowerRange.Symmetric(double.MaxValue);
        return new(
            StorageOf(site.Battery!, rated, site.Battery!.Model.Converter.RunningLossW),
            grid with
            {
                Loss = LossLine.Of(LossKw, rating.SourceKw, rating.SinkKw),
                Rating = rating,
            },
            SeesPv: true
        );
    }

    private static Storage StorageOf(BatterySpec battery, PowerRange rated, Func<double, double> converterLossW)
    {
        double DischargeKw(double amps) =>
            Math.Clamp(amps * battery.NominalV - converterLossW(rated.Clamp(amps * battery.NominalV)), 0, rated.SourceW) / 1000;
        double LossKw(double powerKw) => battery.Model.DrainW(1000 * powerKw + converterLossW(1000 * powerKw)) / 1000 - powerKw;
        var (dischargeKw, chargeKw) = (DischargeKw(battery.MaxDischargeA), battery.CurrentLimits.Within(rated).SinkW / 1000);
        return new(
            battery.Model.CapacityWh / 1000,
            battery.Window.Min,
            battery.Window.Max,
            chargeKw,
            dischargeKw,
            LossLine.Of(LossKw, dischargeKw, chargeKw)
        )
        {
            ContinuousKw = battery.Burst is { } burst ? DischargeKw(burst.ContinuousA) : double.MaxValue,
            BurstTime = battery.Burst?.Time ?? default,
        };
    }
}
