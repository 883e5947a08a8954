using EdgeController.Control.Equipment;
using EdgeController.Series;
using EdgeController.Sites;
using NodaTime;

namespace EdgeController.Simulation.Demand;

/// <summary>An invented summer day in one-minute steps, sized to the site: a home, or for a rack a workplace. It starts at 07:00, when things begin to happen.</summary>
public static class SyntheticDay
{
    private const int Minutes = 24 * 60;
    private const int StartHour = 7;

    public static DemandProfile For(Site site, int seed)
    {
        var random = new Random(seed);
        var ((stepW, _, pvRatingW), isWorkplace) = (DemandScale.Of(site), site.Spec.Topology == Topology.Rack);
        var (loadW, pvW) = (new double[Minutes], new double[Minutes]);
        var (applianceW, applianceUntil, clearness) = (0.0, 0, 1.0);
        for (var minute = 0; minute < Minutes; minute++)
        {
            var hour = (StartHour + minute / 60.0) % 24;
            var activity = isWorkplace
                ? 1.2 * Bump(hour, 8.5, 2.5) + 1.2 * Bump(hour, 15.5, 3)
                : Bump(hour, 7.5, 1) + 0.4 * Bump(hour, 12.5, 1) + 1.3 * Bump(hour, 19, 2);
            if (minute >= applianceUntil)
            {
                (applianceW, applianceUntil) =
                    random.NextDouble() < 0.01 + 0.08 * activity
                        ? (stepW * (0.25 + 0.65 * random.NextDouble()), minute + random.Next(3, 15))
                        : (0, minute);
            }

            var fridgeW = minute % 45 < 15 ? 0.025 * stepW : 0;
            loadW[minute] = stepW * (isWorkplace ? 0.4 + 1.4 * activity : 0.05 + 0.15 * activity) + fridgeW + applianceW;
            clearness = Math.Clamp(clearness + 0.1 * (0.9 - clearness) + 0.2 * (random.NextDouble() - 0.5), 0.2, 1);
            pvW[minute] = pvRatingW * 0.9 * clearness * Math.Max(0, Math.Sin(Math.PI * (hour - 5.5) / 15));
        }

        var start = Instant.FromUtc(2000, 6, 21, StartHour, 0);
        return new(
            new PowerSeries(start, Duration.FromMinutes(1), loadW),
            new PowerSeries(start, Duration.FromMinutes(1), pvW),
            $"synthetic day, seed {seed}",
            IsSynthetic: true
        );
    }

    private static double Bump(double hour, double peakHour, double widthHours) => Math.Exp(-Math.Pow((hour - peakHour) / widthHours, 2));
}
