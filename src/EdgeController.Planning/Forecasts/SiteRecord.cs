using EdgeController.Planning.Tariffs;
using NodaTime;

namespace EdgeController.Planning.Forecasts;

/// <summary>What the site asks for, whatever the battery does.</summary>
/// <param name="LoadKw">On a rack: load less PV, as its meter sees them.</param>
/// <param name="OtherKw">At the meter, beside a DC site's grid converters.</param>
internal readonly record struct Demand(double LoadKw, double PvKw, double OtherKw = 0)
{
    public double NetKw => LoadKw - PvKw;
}

/// <summary>The quarter hour under way, as far as it has been seen.</summary>
internal readonly record struct OpenQuarter(int Quarter, double Hours, double LoadKwh, double PvKwh, double OtherKwh, double ImportKwh);

/// <summary>The site's own last eight weeks, in quarter hours.</summary>
internal sealed class SiteRecord
{
    public const int Days = 56;

    private static readonly Duration LeastCover = Duration.FromMinutes(10);

    public OpenQuarter Open { get; set; }

    public Quarters LoadKw { get; } = new();

    public Quarters PvKw { get; } = new();

    public Quarters OtherKw { get; } = new();

    public Quarters ImportKw { get; } = new();

    public Demand? this[int quarter] => LoadKw[quarter] is { } loadKw ? new(loadKw, PvKw[quarter] ?? 0, OtherKw[quarter] ?? 0) : null;

    /// <summary>Books a span in which the demand and the meter's power held.</summary>
    public void Add(Instant from, Instant until, Demand demand, double meterKw)
    {
        while (from < until)
        {
            var quarter = Quarter.Of(from);
            if (quarter != Open.Quarter)
                Close(quarter);
            var end = Instant.Min(until, Quarter.Start(quarter + 1));
            var hours = (end - from).TotalHours;
            Open = new(
                quarter,
                Open.Hours + hours,
                Open.LoadKwh + demand.LoadKw * hours,
                Open.PvKwh + demand.PvKw * hours,
                Open.OtherKwh + demand.OtherKw * hours,
                Open.ImportKwh + Math.Max(0, meterKw) * hours
            );
            if ((from = end) == Quarter.Start(quarter + 1))
                Close(quarter + 1);
        }
    }

    /// <summary>How much less than a peak the quarter hour under way has imported so far.</summary>
    public double SavedKwh(Instant now, double peakKw) => Quarter.Of(now) == Open.Quarter ? peakKw * Open.Hours - Open.ImportKwh : 0;

    public double MonthPeakKw(Instant now, Calendar calendar)
    {
        var (present, peakKw) = (Quarter.Of(now), 0.0);
        for (
            var quarter = calendar.FirstQuarterOf(calendar.Local(present).Date.With(DateAdjusters.StartOfMonth));
            quarter < present;
            quarter++
        )
        {
            peakKw = Math.Max(peakKw, ImportKw[quarter] ?? 0);
        }

        return peakKw;
    }

    // A quarter that was seen only in part teaches nothing, but what it did import is on the bill.
    private void Close(int next)
    {
        var (quarter, hours) = (Open.Quarter, Open.Hours);
        if (hours >= LeastCover.TotalHours)
        {
            LoadKw.Set(quarter, Open.LoadKwh / hours);
            PvKw.Set(quarter, Open.PvKwh / hours);
            OtherKw.Set(quarter, Open.OtherKwh / hours);
        }

        if (hours > 0)
            ImportKw.Set(quarter, Math.Max(ImportKw[quarter] ?? 0, Open.ImportKwh / Math.Max(hours, Quarter.Length.TotalHours)));
        foreach (var series in ImportKw.Count > (Days + 1) * Quarter.PerDay ? [LoadKw, PvKw, OtherKw, ImportKw] : Array.Empty<Quarters>())
            series.Trim(quarter, Days * Quarter.PerDay);
        Open = new(next, 0, 0, 0, 0, 0);
    }
}
