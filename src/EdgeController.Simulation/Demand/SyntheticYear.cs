using EdgeController.Series;
using EdgeController.Sites;
using NodaTime;

namespace EdgeController.Simulation.Demand;

/// <summary>365 invented days in quarter hours, with less sun and more load in winter, and dull days among them.</summary>
public static class SyntheticYear
{
    private const int Days = 365;
    private const int MinutesPerStep = 15;

    public static DemandProfile For(Site site, int seed)
    {
        var (random, loadW, pvW) = (new Random(seed), new List<double>(), new List<double>());
        for (var day = 0; day < Days; day++)
        {
            var (profile, summer) = (SyntheticDay.For(site, random.Next()), (1 - Math.Cos(2 * Math.PI * (day + 10) / Days)) / 2);
            var sun = double.Lerp(0.15, 0.75, summer) * double.Lerp(0.2, 1, Math.Sqrt(random.NextDouble()));
            loadW.AddRange(
                profile.Load.Watts.ToArray().Chunk(MinutesPerStep).Select(minutes => minutes.Average() * double.Lerp(1.3, 0.9, summer))
            );
            pvW.AddRange(profile.Pv.Watts.ToArray().Chunk(MinutesPerStep).Select(minutes => minutes.Average() * sun));
        }

        PowerSeries Series(List<double> watts) =>
            new(Instant.FromUtc(2001, 1, 1, 7, 0), Duration.FromMinutes(MinutesPerStep), watts.ToArray());
        return new(Series(loadW), Series(pvW), $"synthetic year, seed {seed}", IsSynthetic: true);
    }
}
