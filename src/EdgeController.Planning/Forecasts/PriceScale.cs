using EdgeController.Series;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Planning.Forecasts;

/// <summary>Turns a file's prices into the tariff's currency for a kWh. Where their unit is unclear, it asks.</summary>
/// <param name="Unit">As the tariff gives it; it outranks the file's.</param>
/// <param name="IsPerMwh">As the tariff's <c>per</c> or the column's name gives it; null if neither does.</param>
/// <param name="OwnFactor">The tariff's <c>factor</c>.</param>
internal sealed record PriceScale(string Currency, PriceUnit? Unit, bool? IsPerMwh, bool StatesPer, double? OwnFactor)
{
    private const double KwhPerMwh = 1000;
    private const double Hundred = 100;

    /// <summary>A tax or a margin is a factor near 1. One below this converts from cents or from MWh by itself.</summary>
    private const double LeastFactorOfTax = 0.1;

    /// <summary>What the tariff alone says, before the file is read.</summary>
    public double StatedFactor => Factor(Unit);

    /// <summary>Half of a file's prices have never been above this for a kWh, even in a crisis. Null for other currencies.</summary>
    private double? HighestUsualPrice =>
        Currency switch
        {
            "EUR" or "USD" or "GBP" or "CHF" or "AUD" or "CAD" or "NZD" or "€" or "£" => 2,
            "DKK" or "NOK" or "SEK" or "PLN" => 15,
            "KRW" or "₩" or "원" => 2000,
            _ => null,
        };

    public static PriceScale Read(Section section, string column, string currency)
    {
        var per = section["per"];
        if (per.Text() is { } amount && !per.Is("kWh") && !per.Is("MWh"))
            per.Error($"{UserText.Quote(amount)} is not a unit of a price", "Use kWh or MWh");
        var unit = section["unit"].Text() is { } text ? PriceUnit.In(text) : null;
        if (unit is null && section["unit"].Text() is { } unknown)
            section["unit"].Error($"{UserText.Quote(unknown)} is not a unit of a price", "Write it like ct/kWh, EUR/kWh or EUR/MWh");
        if (unit is not null && per.IsPresent)
            per.Error("'unit' already says what the price is for", "Remove 'per'");

        var isPerMwh =
            per.IsPresent ? per.Is("MWh")
            : unit is not null ? unit.IsPerMwh
            : column.Contains("MWh", StringComparison.OrdinalIgnoreCase) ? true
            : (bool?)null;
        return new(currency, unit, isPerMwh, per.IsPresent, section["factor"].Number(-1e6, 1e6));
    }

    /// <exception cref="InputException">The prices are in another currency, or are too high for the unit that would be assumed.</exception>
    public double FactorFor(SeriesReading reading, string path)
    {
        var unit = Unit ?? reading.PriceUnit;
        if (OwnFactor is null && unit?.Currency is { } filed && PriceUnit.IsCode(Currency) && filed != Currency)
        {
            throw new InputException(
                path,
                0,
                $"The prices are in {unit.Text}, and the tariff is in {Currency}",
                "Add the exchange rate as 'factor' beside the file's name, or correct the tariff's 'currency'"
            );
        }

        if (OwnFactor is null && StatesPer && unit is not null && unit.IsPerMwh != IsPerMwh)
            throw new InputException(path, 0, $"The prices are in {unit.Text}, and the tariff's 'per' says otherwise", "Remove 'per'");

        var factor = Factor(unit);
        double[] sizes = [.. reading.Series.Values.Where(price => !double.IsNaN(price)).Select(Math.Abs).Order()];
        if (
            unit is null
            && !StatesPer
            && sizes is not []
            && sizes[sizes.Length / 2] is var usual
            && usual * Math.Abs(factor) > HighestUsualPrice
        )
        {
            throw new InputException(
                path,
                0,
                $"The file does not state the unit of its prices, and {usual:0.##} is too much for a kWh in {Currency}",
                "Add 'unit: ct/kWh' or 'per: MWh' beside the file's name; if the prices are right, add 'per: kWh'"
            );
        }

        return factor;
    }

    private double Factor(PriceUnit? unit)
    {
        // What only the file says is not applied twice, if the tariff's own factor allows for it already.
        var factor = OwnFactor ?? 1;
        var convertsItself = Unit is null && Math.Abs(factor) < LeastFactorOfTax;
        var isPerMwh = IsPerMwh ?? (unit?.IsPerMwh == true && !convertsItself);
        var isInHundredths = unit?.IsInHundredths == true && !convertsItself && !PriceUnit.NamesHundredths(Currency);
        return factor / (isPerMwh ? KwhPerMwh : 1) / (isInHundredths ? Hundred : 1);
    }
}
