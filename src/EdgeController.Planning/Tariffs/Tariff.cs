using EdgeController.Planning.Forecasts;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Planning.Tariffs;

/// <param name="DemandChargePerKw">On each month's highest quarter-hour mean of import.</param>
internal sealed record Tariff(string Name, string Currency, Calendar Calendar, Price Buy, Price Sell, double DemandChargePerKw)
{
    public StorageDiscount? Discount { get; init; }

    /// <summary>Weight times price: what a kWh of stored surplus earns in certificates.</summary>
    public double CertificatePerKwh { get; init; }

    /// <returns>Null where a dynamic price is not known.</returns>
    public Rates? RatesAt(int quarter, Feeds feeds, double batteryKwh)
    {
        var local = Calendar.Local(quarter);
        var (buyRow, sellRow) = (RowAt(Buy, local), RowAt(Sell, local));
        if ((feeds.Buy[quarter] ?? buyRow?.PerKwh, feeds.Sell[quarter] ?? sellRow?.PerKwh) is not ({ } buy, { } sell))
            return null;
        var rates = new Rates(buy, sell, PerStoredSurplus: CertificatePerKwh);
        return (Discount, buyRow?.Period) switch
        {
            ({ } discount, Period.OffPeak) => rates with { PerGridCharge = buy * discount.ChargingPart(batteryKwh) },
            ({ } discount, Period.Peak) when Calendar.IsWorkday(local.Date) => rates with
            {
                PerDischarge = DemandChargePerKw * discount.KwPerKwh(batteryKwh, Calendar.WorkdaysIn(local.Date.ToYearMonth())),
            },
            _ => rates,
        };
    }

    public InputException Unpriced(int quarter, Feeds feeds, string remedy) =>
        new(
            ((feeds.Buy[quarter] is null ? Buy.Source : null) ?? Sell.Source)!.Path,
            0,
            $"There is no price for {Quarter.Start(quarter):yyyy-MM-dd HH:mm} UTC",
            remedy
        );

    private PriceRow? RowAt(Price price, ZonedDateTime local)
    {
        var (day, quarter) = (Calendar.DayOf(local.Date), 4 * local.Hour + local.Minute / 15);
        return price.Rows.FirstOrDefault(row => row.Covers(local.Month, day, quarter));
    }
}
