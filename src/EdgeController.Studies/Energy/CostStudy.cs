using EdgeController.Reports;
using EdgeController.Sites;

namespace EdgeController.Studies.Energy;

/// <summary>Prices are per kWh, all in one currency. The defaults of energy are ours.</summary>
public sealed record Economy(
    double Buy = 0.25,
    double Sell = 0.08,
    double BatteryCost = 260,
    int Years = 10,
    double Discount = 0.05,
    double CellAh = YearStudy.UsualCellAh
)
{
    /// <summary>What one unit in each year is worth today (Ollas, equation 25).</summary>
    public double PresentValueFactor => Discount == 0 ? Years : (1 - Math.Pow(1 + Discount, -Years)) / Discount;

    public double DegradationCost(double fadePercent, double capacityKwh) => fadePercent / 100 * capacityKwh * BatteryCost;
}

/// <param name="Bill">For a year: bought less sold.</param>
/// <param name="BreakEven">How much more than AC distribution it may cost to build; null where there is none to compare with.</param>
public sealed record CostCase(string Name, double Bill, double FadePercent, double Degradation, double LifetimeCost, double? BreakEven);

/// <summary>Ollas, equations 21 to 25. Data of another length is scaled to a year.</summary>
public sealed class CostStudy(Site site, StudyData data, Economy economy)
{
    private static readonly double[] PriceFactors = [0.5, 0.75, 1, 1.5, 2];
    private static readonly double[] Discounts = [0.02, 0.05, 0.08, 0.12];

    private readonly YearStudy _year = new(site, data, economy.CellAh);

    public IReadOnlyList<CostCase> Cases => [.. _year.Cases.Select(entry => Price(entry.Name, entry.Account, economy))];

    /// <summary>Load that the site could not carry, and that is therefore on no bill.</summary>
    public double UnservedKwh => _year.Account.UnservedKwh;

    /// <summary>Of the site as it is. The selling price moves with the buying price.</summary>
    public IReadOnlyList<(double Buy, double Discount, double BreakEven)> BreakEvens =>
        [
            .. from factor in PriceFactors
            from discount in Discounts
            where _year.Ac is not null
            let varied = economy with
            {
                Buy = factor * economy.Buy,
                Sell = factor * economy.Sell,
                Discount = discount,
            }
            select (varied.Buy, discount, Price("", _year.Account, varied).BreakEven!.Value),
        ];

    public Report Report =>
        new(
            $"The operating cost of {site.Name}",
            [
                data.Sentence + (Math.Abs(data.Days - 365) > 2 ? " That is scaled to a year, which ignores the seasons." : ""),
                $"Buying at {economy.Buy} and selling at {economy.Sell} a kWh, with a battery at {economy.BatteryCost} a kWh; {economy.Years} years at {economy.Discount:0.# %} count as {economy.PresentValueFactor:0.0000}.",
                .. UnservedKwh > 0.05
                    ? [$"The bill is too low: {UnservedKwh:0.0} kWh of the load could not be served at all."]
                    : Array.Empty<string>(),
                .. Cases[0].BreakEven is { } more
                    ? [$"It breaks even with AC distribution if it costs {Math.Abs(more):0} {(more < 0 ? "less" : "more")} to build."]
                    : Array.Empty<string>(),
            ],
            [
                new(
                    "Costs",
                    ["", "Bill a year", "Fade, %", "Degradation a year", "Lifetime", "Break-even"],
                    [
                        .. Cases.Select(c =>
                            new[]
                            {
                                c.Name,
                                $"{c.Bill:0.00}",
                                $"{c.FadePercent:0.00}",
                                $"{c.Degradation:0.00}",
                                $"{c.LifetimeCost:0}",
                                $"{c.BreakEven:0}",
                            }
                        ),
                    ]
                ),
                .. _year.Ac is null
                    ? Array.Empty<ReportTable>()
                    :
                    [
                        new(
                            "Break-even investment",
                            ["Price", .. Discounts.Select(discount => $"at {discount:0 %}")],
                            [
                                .. BreakEvens
                                    .Chunk(Discounts.Length)
                                    .Select(row => row.Select(cell => $"{cell.BreakEven:0}").Prepend($"{row[0].Buy:0.###}").ToArray()),
                            ],
                            TextColumns: 0
                        ),
                    ],
            ],
            [
                new Bars(
                    "Lifetime operating cost; a bill that is a gain counts as zero",
                    ["bill", "degradation"],
                    [
                        .. Cases.Select(c =>
                            (c.Name, new[] { Math.Max(0, c.Bill) * economy.PresentValueFactor, c.Degradation * economy.PresentValueFactor })
                        ),
                    ]
                ),
                new Chart(
                    "Break-even investment against AC distribution",
                    "buying price",
                    "investment",
                    [
                        .. BreakEvens
                            .GroupBy(cell => cell.Discount)
                            .Select(rate => new Curve($"{rate.Key:0 %}", [.. rate.Select(cell => (cell.Buy, cell.BreakEven))])),
                    ]
                ),
            ]
        );

    private CostCase Price(string name, EnergyAccount account, Economy prices)
    {
        var perYear = 365 / data.Days;
        var (bill, fadePercent) = (
            perYear * (prices.Buy * account.ImportKwh - prices.Sell * account.ExportKwh),
            YearStudy.FadePercentAfter(perYear * account.FullCycles * prices.CellAh)
        );
        var degradation = prices.DegradationCost(fadePercent, site.Spec.Battery?.Model.CapacityWh / 1000 ?? 0);
        var lifetime = prices.PresentValueFactor * (bill + degradation);
        return new(
            name,
            bill,
            fadePercent,
            degradation,
            lifetime,
            _year.Ac is { } ac && !ReferenceEquals(ac, account) ? Price("", ac, prices).LifetimeCost - lifetime : null
        );
    }
}
