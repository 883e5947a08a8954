using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Schedules;
using EdgeController.Planning.Tariffs;
using NodaTime;

namespace EdgeController.Planning;

/// <summary>The <c>planning</c> section of a site file.</summary>
internal sealed record PlanSettings(Tariff Tariff)
{
    /// <summary>For each kWh discharged. Null for a tenth of the mean buying price.</summary>
    public double? WearPerKwh { get; init; }

    /// <summary>The plan keeps this for an outage.</summary>
    public double ReserveSoc { get; init; }

    public TimeSpan Horizon { get; init; } = TimeSpan.FromHours(24);

    /// <summary>How many past days stand for what may come.</summary>
    public int Analogues { get; init; } = 28;

    /// <summary>How much of the latest lack or excess of sun is expected to last.</summary>
    public double WeatherPersistence { get; init; } = 0.3;

    public SeriesSource? LoadForecast { get; init; }

    public SeriesSource? PvForecast { get; init; }

    /// <summary>Also when the kernel does not call it synchronised.</summary>
    public bool TrustsClock { get; init; }

    public double WearAt(IEnumerable<Rates> rates) => WearPerKwh ?? 0.1 * rates.Average(slot => Math.Abs(slot.Buy));

    /// <summary>A battery that is outside its window, or below the reserve, goes no further out and is back by the end.</summary>
    public Problem Pose(SiteModel site, Instant start, Duration step, Demand[] demand, Rates[] rates, double soc)
    {
        var (reserveSoc, wear) = (Math.Clamp(ReserveSoc, site.Battery.SocMin, site.Battery.SocMax), WearAt(rates));
        var battery = site.Battery with
        {
            SocMin = Math.Min(soc, reserveSoc),
            SocMax = Math.Max(soc, site.Battery.SocMax),
            WearPerKwh = wear,
        };
        return new(start, step, demand, rates, battery, site.Grid)
        {
            SocStart = soc,
            SocEndMin = reserveSoc,

            // A little less than the cheapest refill, so that the end of the horizon neither empties the battery nor fills it.
            EndValuePerKwh = Math.Max(0, 0.9 * rates.Min(slot => slot.Buy - slot.PerGridCharge) - wear),
        };
    }
}
