using EdgeController.Control.Equipment;
using EdgeController.Series;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Soak;
using EdgeController.Sites;
using EdgeController.Studies;
using EdgeController.Studies.Energy;
using EdgeController.Text;

namespace EdgeController.Benchmarks;

internal static class StudySpeed
{
    public static Site Reference(string name) => SiteLibrary.Read(SiteLibrary.Open(name), new Findings())!;

    public static IEnumerable<Result> Measure()
    {
        var house = Reference("house").With(settings => settings with { Dispatch = DispatchKind.DualObjective });
        var profile = SyntheticYear.For(house, seed: 1);
        var (year, decade) = (
            new StudyData(profile),
            new StudyData(profile with { Load = Tenfold(profile.Load), Pv = Tenfold(profile.Pv) })
        );

        yield return new(
            $"The sweep on {Environment.ProcessorCount} cores, s",
            Result.MedianS(1, () => _ = new SweepStudy(house, year, _ => { })),
            Most: 10
        );
        var yearS = Result.MedianS(31, () => YearStudy.Run(house, year));
        yield return new("A year at 15 minutes, ms", 1000 * yearS, Most: 20);
        yield return new("Ten years over one", Result.MedianS(11, () => YearStudy.Run(house, decade)) / yearS, 8, 12);
        foreach (var site in SiteLibrary.Names)
        {
            yield return new(
                $"Soak of {site} on one core, times real time",
                3600 / Result.MedianS(3, () => SoakRun.Of(site, 1, TimeSpan.FromHours(1))),
                Least: 1000
            );
        }
    }

    private static PowerSeries Tenfold(PowerSeries series) =>
        series with
        {
            Watts = Enumerable.Repeat(series.Watts.ToArray(), 10).SelectMany(watts => watts).ToArray(),
        };
}
