using System.Diagnostics;
using EdgeController.Control.Equipment;
using EdgeController.Series;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Soak;
using EdgeController.Sites;
using EdgeController.Studies;
using EdgeController.Studies.Energy;
using EdgeController.Text;

// The speed targets, on synthetic data. Run it on an idle machine; a miss makes the exit status 1.
var house = SiteLibrary
    .Read(SiteLibrary.Open("house"), new Findings())!
    .With(settings => settings with { Dispatch = DispatchKind.DualObjective });
var profile = SyntheticYear.For(house, seed: 1);
var (year, decade) = (new StudyData(profile), new StudyData(profile with { Load = Tenfold(profile.Load), Pv = Tenfold(profile.Pv) }));

var sweepS = MedianS(1, () => _ = new SweepStudy(house, year, _ => { }));
var (yearS, decadeS) = (MedianS(31, () => YearStudy.Run(house, year)), MedianS(11, () => YearStudy.Run(house, decade)));
(string Name, double Value, double Least, double Most)[] results =
[
    ("A year at 15 minutes, ms", 1000 * yearS, 0, 20),
    ($"The sweep on {Environment.ProcessorCount} cores, s", sweepS, 0, 10),
    ("Ten years over one", decadeS / yearS, 8, 12),
    .. SiteLibrary.Names.Select(site =>
        (
            $"Soak of {site} on one core, times real time",
            3600 / MedianS(3, () => SoakRun.Of(site, 1, TimeSpan.FromHours(1))),
            1000.0,
            double.PositiveInfinity
        )
    ),
];
foreach (var (name, value, least, most) in results)
    Console.WriteLine($"{name,-50}{value,9:0.0}   target {least} to {most}{(value >= least && value <= most ? "" : "   MISSED")}");
return Array.TrueForAll(results, result => result.Value >= result.Least && result.Value <= result.Most) ? 0 : 1;

static PowerSeries Tenfold(PowerSeries series) =>
    series with
    {
        Watts = Enumerable.Repeat(series.Watts.ToArray(), 10).SelectMany(watts => watts).ToArray(),
    };

static double MedianS(int runs, Action work) =>
    Enumerable
        .Range(0, runs)
        .Select(_ =>
        {
            var start = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        })
        .Order()
        .ToList()[runs / 2];
