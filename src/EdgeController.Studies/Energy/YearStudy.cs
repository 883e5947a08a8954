using EdgeController.Control.Equipment;
using EdgeController.Reports;
using EdgeController.Sites;
using EdgeController.Studies.Bills;
using EdgeController.Text.Yaml;

namespace EdgeController.Studies.Energy;

/// <summary>A site's energy account over its data, beside that of the plain DC design and of AC distribution (Ollas 2024).</summary>
public sealed class YearStudy
{
    /// <summary>Ours: the paper gives none.</summary>
    public const double UsualCellAh = 12;

    private const double RectifierEfficiency = 0.97;

    private readonly Site _site;
    private readonly StudyData _data;
    private readonly double _cellAh;

    /// <param name="cellAh">The size of one cell, on which capacity fade depends.</param>
    public YearStudy(Site site, StudyData data, double cellAh)
        : this(site, data, cellAh, Run(site, data)) { }

    internal YearStudy(Site site, StudyData data, double cellAh, EnergyAccount account)
    {
        (_site, _data, _cellAh, Account) = (site, data, cellAh, account);
        if (IsComparable(site))
        {
            (Plain, Ac) = (
                Run(site.Plain(), data),
                new HouseRun(site.OnAc().Spec, StartSoc(site), data).Run(loadEfficiency: RectifierEfficiency)
            );
        }
    }

    public EnergyAccount Account { get; }

    /// <summary>With one grid converter and self-consumption; null, like <see cref="Ac"/>, for a rack or a site with no grid.</summary>
    public EnergyAccount? Plain { get; }

    public EnergyAccount? Ac { get; }

    public double FadePercent => FadePercentAfter(Account.FullCycles * _cellAh);

    public Report Report =>
        new(
            $"The energy account of {_site.Name}",
            [
                _data.Sentence,
                $"{Strategy(_site.Spec)}: {Account.LossKwh.Total:0.0} kWh is lost{(!(Plain?.LossKwh.Total > 0 && Ac?.LossKwh.Total > 0) ? "" : $", {Change(Plain)} than with one converter and self-consumption, and {Change(Ac!)} than with AC distribution")}.",
                $"The battery makes {Account.FullCycles:0} full cycles, and fades by {FadePercent:0.00} % with cells of {_cellAh} Ah. The account closes to {Math.Abs(Account.ImbalanceKwh):0.000} kWh.",
            ],
            [
                new(
                    "Energy, kWh",
                    ["", .. Cases.Select(entry => entry.Name)],
                    [
                        .. Losses.Names.Select((name, part) => Row($"Lost in {name}", account => account.LossKwh.Parts[part])),
                        Row("Lost in all", account => account.LossKwh.Total),
                        Row("Import", account => account.ImportKwh),
                        Row("Export", account => account.ExportKwh),
                        Row("Curtailed", account => account.CurtailedKwh),
                        Row("Not served", account => account.UnservedKwh),
                        Row("Self-consumption, %", account => 100 * account.SelfConsumption),
                    ]
                ),
                new(
                    "Converters",
                    ["Name", "Hours", "Below 20 % load", "Starts"],
                    [
                        .. Account.Converters.Select(use =>
                            new[] { use.Name, $"{use.Hours:0}", $"{use.PartialLoadHours:0}", $"{use.Starts}" }
                        ),
                    ]
                ),
            ],
            [
                new Bars(
                    "Losses, kWh",
                    Ac is null ? Losses.Names : ["grid converter, or rectifiers", .. Losses.Names[1..]],
                    [.. Cases.Select(entry => (entry.Name, entry.Account.LossKwh.Parts))]
                ),
                Efficiencies(_site.Spec),
            ]
        );

    internal IEnumerable<(string Name, EnergyAccount Account)> Cases =>
        Plain is null ? [("This site", Account)] : [("This site", Account), ("Plain DC", Plain), ("AC", Ac!)];

    /// <summary>Ollas, equation 1, at 25 C.</summary>
    public static double FadePercentAfter(double throughOneCellAh) =>
        30_300 * Math.Exp(-31_500 / (8.314 * 298)) * Math.Pow(throughOneCellAh, 0.552);

    public static EnergyAccount Run(Site site, StudyData data) =>
        site.Spec.IsPlanned ? new PricedRuns(site, data.InQuarterHours()).Planned(past: null).Account : Run(site, data, pilot: null);

    public static bool IsComparable(Site site) =>
        site.Spec.Topology is Topology.HeldBus or Topology.BatteryBus && site.Spec.GridConverters.Any();

    internal static EnergyAccount Run(Site site, StudyData data, Pilot? pilot) =>
        site.Spec.Topology == Topology.Rack
            ? RackRun.Of(site, StartSoc(site), data, pilot)
            : new HouseRun(site.Spec, StartSoc(site), data).Run(pilot);

    internal static Chart Efficiencies(SiteSpec site) =>
        new(
            "Efficiency against load",
            "kW",
            "%",
            [
                .. site
                    .Converters.DistinctBy(c => (c.Role, c.RatingW))
                    .Select(converter => new Curve(
                        converter.Name,
                        [
                            .. Enumerable
                                .Range(2, 99)
                                .Select(percent => percent * converter.RatingW / 100)
                                .Select(powerW => (powerW / 1000, 100 * powerW / (powerW + converter.Loss.RunningLossW(powerW)))),
                        ]
                    )),
            ]
        );

    private static double StartSoc(Site site) => site.Spec.Battery is { } battery ? site.Simulation.StartSocs[battery.Name] : 0;

    private static string Strategy(SiteSpec site) =>
        site.Topology == Topology.Rack
            ? $"Under {Field.Word(site.Rack.Dispatch)} dispatch"
            : $"Under {Field.Word(site.Settings.Dispatch)} dispatch and {Field.Word(site.Settings.Sharing)} sharing";

    private string Change(EnergyAccount other) =>
        Account.LossKwh.Total / Math.Max(1e-9, other.LossKwh.Total) - 1 is var change
            ? $"{Math.Abs(change):0.0 %} {(change > 0 ? "more" : "less")}"
            : "";

    private string[] Row(string name, Func<EnergyAccount, double?> value) =>
        [name, .. Cases.Select(entry => $"{value(entry.Account):0.0}")];
}
