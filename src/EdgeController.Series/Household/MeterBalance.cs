using EdgeController.Text;
using NodaTime;

namespace EdgeController.Series.Household;

/// <summary>
/// A house's load is what it imports, plus its PV, less what it exports.
/// The grid meter alone does not see the PV that the house uses itself.
/// <code>
/// grid --import--> house &lt;--PV-- roof
/// grid &lt;--export-- house --> load
/// </code>
/// </summary>
internal static class MeterBalance
{
    /// <summary>Power below this part of the mean is none. No inhabited house rests so low.</summary>
    private const double IdlePart = 0.01;

    /// <summary>PV above this part of its peak is sunshine.</summary>
    private const double SunnyPart = 0.25;

    // Without PV data, the sun is taken to shine in these local hours.
    private const int FirstSunnyHour = 10;
    private const int LastSunnyHour = 14;

    // A meter that shows nothing in so many of the sunny steps, and so much less often in the others, is behind PV.
    private const double LeastIdlePartInSun = 0.2;
    private const double IdleInSunOverDark = 3;

    /// <summary>So many steps tell it as well as all. It is prime, so that those taken fall on all times of day.</summary>
    private const int MostStepsJudged = 20_011;

    /// <summary>The first plus a multiple of the second, over the time that both cover.</summary>
    /// <param name="first">Is used up: the result may take its memory.</param>
    /// <returns>Null if they have no time in common.</returns>
    public static PowerSeries? Add(PowerSeries first, PowerSeries second, double factor)
    {
        var from = Instant.Max(first.Start, second.Start);
        var until = Instant.Min(first.End, second.End);
        return from < until ? SeriesSum.Of(first, second, factor, from, until) : null;
    }

    /// <param name="pv">Null if there is none.</param>
    /// <returns>Why a column that is given as the load seems to be the grid meter's; null if it does not.</returns>
    public static Diagnostic? DoubtLoad(string fileName, string column, PowerSeries load, PowerSeries? pv, DateTimeZone zone)
    {
        var sign =
            SignedEnergy.Of(load).HasMuchNegative ? "is often negative"
            : IsIdleInSun(load, pv, zone) ? "is zero while the sun shines"
            : null;
        return sign is null
            ? null
            : new(
                fileName,
                0,
                $"Column {UserText.Quote(column)} {sign}, so it looks like net import from the grid, which is less than the load",
                "Give it as --import, with --export and --pv, and the load is worked out"
            );
    }

    public static bool IsIdleInSun(PowerSeries load, PowerSeries? pv, DateTimeZone zone)
    {
        var idleW = IdlePart * load.Sum / load.Watts.Length;
        var sunnyW = SunnyPart * (pv?.Values.Max() ?? 0);
        bool IsSunny(Instant time) =>
            pv is not null && sunnyW > 0
                ? time >= pv.Start && time < pv.End && pv.At((time - pv.Start).ToTimeSpan()) > sunnyW
                : time.InZone(zone).Hour is >= FirstSunnyHour and <= LastSunnyHour;
        var count = Math.Min(load.Watts.Length, MostStepsJudged);
        var isIdleBySun = Enumerable
            .Range(0, count)
            .Select(i => (int)((long)i * load.Watts.Length / count))
            .ToLookup(step => IsSunny(load.Start + load.Step * step), step => load.Watts.Span[step] <= idleW);
        double IdlePartOf(bool isSunny) => isIdleBySun[isSunny].DefaultIfEmpty().Average(isIdle => isIdle ? 1.0 : 0);
        return IdlePartOf(isSunny: true) > Math.Max(LeastIdlePartInSun, IdleInSunOverDark * IdlePartOf(isSunny: false));
    }
}
