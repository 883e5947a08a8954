using EdgeController.Control.Equipment;
using EdgeController.Reports;
using EdgeController.Sites;
using EdgeController.Text.Yaml;

namespace EdgeController.Studies.Energy;

/// <param name="BetaPercent">Zero for self-consumption.</param>
public sealed record SweepCase(int BetaPercent, int ChiPercent, EnergyAccount Account);

/// <summary>One more setting, varied around the best case.</summary>
/// <param name="Key">As JSON spells it.</param>
public sealed record SideSweep(string Key, string Title, IReadOnlyList<(double Value, EnergyAccount Best, EnergyAccount Plain)> Points);

/// <summary>Every beta from 1 to 20 % by every chi from 2 to 50 % (Ollas, equation 20), and each chi under self-consumption.</summary>
public sealed class SweepStudy
{
    private static readonly double[] FuseFactors = [0.5, 0.625, 0.8125, 1, 1.25, 1.5625, 2];
    private static readonly double[] BatteryFactors = [0.25, 0.5, 0.75, 1, 1.5, 2, 3];
    private static readonly double[] StandbyDrawsW = [0, 1, 2, 5, 10, 20];

    private readonly Site _site;
    private readonly Site _best;
    private readonly StudyData _data;

    /// <param name="progress">Gets the part that is done, from one thread at a time.</param>
    public SweepStudy(Site site, StudyData data, Action<double> progress)
    {
        (_site, _data) = (site, data);
        (int Beta, int Chi)[] settings = [.. from beta in Enumerable.Range(0, 21) from chi in Enumerable.Range(2, 49) select (beta, chi)];
        var (cases, done, gate) = (new SweepCase[settings.Length], 0, new Lock());
        Parallel.For(0, cases.Length, i =>
        {
            cases[i] = new SweepCase(settings[i].Beta, settings[i].Chi, YearStudy.Run(Variant(settings[i].Beta, settings[i].Chi), data));
            lock (gate)
                progress(++done / (double)cases.Length);
        });

        (Cases, Best, Plain) = (
            cases,
            cases.MinBy(entry => entry.Account.LossKwh.Total + entry.Account.UnservedKwh)!,
            YearStudy.Run(site.Plain(), data)
        );
        _best = Variant(Best.BetaPercent, Best.ChiPercent);
        var (fuseA, batteryKwh) = (site.Spec.Grid.FuseA, site.Spec.Battery?.Model.CapacityWh / 1000 ?? 0);
        Sides =
        [
            Side("fuse_a", "Fuse, A", FuseFactors.Select(factor => Math.Round(factor * fuseA, 1)), Variants.WithFuse),
            Side(
                "battery_kwh",
                "Battery, kWh",
                BatteryFactors.Where(_ => batteryKwh > 0).Select(factor => factor * batteryKwh),
                (variant, kwh) => variant.WithBatteryScaled(kwh / batteryKwh)
            ),
            Side("standby_w", "Standby draw of each converter, W", StandbyDrawsW, Variants.WithStandby),
        ];
    }

    public IReadOnlyList<SweepCase> Cases { get; }

    public SweepCase Best { get; }

    /// <summary>One grid converter, and self-consumption.</summary>
    public EnergyAccount Plain { get; }

    public IReadOnlyList<SideSweep> Sides { get; }

    public IReadOnlyList<string> SiteFileLines =>
        [
            "control:",
            $"  dispatch: {Field.Word(_best.Spec.Settings.Dispatch)}",
            $"  sharing: {Field.Word(_best.Spec.Settings.Sharing)}",
            .. Best.BetaPercent > 0 ? [$"  beta: {_best.Spec.Settings.Beta}"] : Array.Empty<string>(),
            "devices:",
            .. _best.Spec.GridConverters.SelectMany(converter =>
                new[] { $"  {YamlEdit.Key(converter.Name)}:", $"    rating_w: {converter.RatingW:0}" }
            ),
        ];

    public Report Report =>
        new(
            $"The best converter split and dispatch for {_site.Name}",
            [
                _data.Sentence,
                $"The least loss, {Best.Account.LossKwh.Total:0.0} kWh, comes with an auxiliary converter of {Best.ChiPercent} % and {Dispatch(Best.BetaPercent)}.",
                $"One converter under self-consumption loses {Plain.LossKwh.Total:0.0} kWh, so that saves {Saving(Best.Account, Plain)} %.",
            ],
            [
                new(
                    "Loss, kWh",
                    ["chi, %", "No beta", .. Shown.Skip(1).Select(beta => $"beta {beta} %")],
                    [
                        .. Cases
                            .Where(entry => entry.ChiPercent % 5 == 0 && Shown.Contains(entry.BetaPercent))
                            .GroupBy(entry => entry.ChiPercent)
                            .Select(row => row.Select(entry => $"{entry.Account.LossKwh.Total:0.0}").Prepend($"{row.Key}").ToArray()),
                    ],
                    TextColumns: 0
                ),
                .. Sides
                    .Where(side => side.Points.Count > 0)
                    .Select(side => new ReportTable(
                        side.Title,
                        ["", "Loss at the best setting", "Plain DC", "Saving, %", "Import", "Not served"],
                        [
                            .. side.Points.Select(p =>
                                new[]
                                {
                                    $"{p.Value:0.##}",
                                    $"{p.Best.LossKwh.Total:0.0}",
                                    $"{p.Plain.LossKwh.Total:0.0}",
                                    Saving(p.Best, p.Plain),
                                    $"{p.Best.ImportKwh:0}",
                                    $"{p.Best.UnservedKwh:0.0}",
                                }
                            ),
                        ],
                        TextColumns: 0
                    )),
            ],
            [
                new HeatMap(
                    "Loss under dual-objective dispatch, kWh",
                    "chi, %",
                    "beta, %",
                    [
                        .. Cases
                            .Where(entry => entry.BetaPercent > 0)
                            .Select(entry => (entry.ChiPercent, entry.BetaPercent, entry.Account.LossKwh.Total)),
                    ]
                ),
                new Bars(
                    "Losses, kWh",
                    Losses.Names,
                    [
                        ("Plain DC", Plain.LossKwh.Parts),
                        .. Cases
                            .Where(entry => entry.ChiPercent == Best.ChiPercent && Shown.Contains(entry.BetaPercent))
                            .Select(entry =>
                                (
                                    $"chi {entry.ChiPercent} %, {(entry.BetaPercent == 0 ? "no beta" : $"beta {entry.BetaPercent} %")}",
                                    entry.Account.LossKwh.Parts
                                )
                            ),
                    ]
                ),
                YearStudy.Efficiencies(_best.Spec),
            ]
        )
        {
            Listing = ("For the site file, with these as its only grid converters", SiteFileLines),
        };

    private static int[] Shown => [0, 1, 3, 5, 10, 20];

    private static string Dispatch(int betaPercent) =>
        betaPercent == 0 ? "self-consumption" : $"dual-objective dispatch at a beta of {betaPercent} %";

    private static string Saving(EnergyAccount account, EnergyAccount plain) =>
        $"{100 * (1 - account.LossKwh.Total / Math.Max(1e-9, plain.LossKwh.Total)):0.0}";

    private Site Variant(int betaPercent, int chiPercent) =>
        _site
            .WithChi(chiPercent / 100.0)
            .With(settings =>
                settings with
                {
                    Dispatch = betaPercent == 0 ? DispatchKind.SelfConsumption : DispatchKind.DualObjective,
                    Sharing = SharingKind.MasterSlave,
                    Beta = betaPercent / 100.0,
                }
            );

    private SideSweep Side(string key, string title, IEnumerable<double> values, Func<Site, double, Site> change) =>
        new(
            key,
            title,
            [
                .. values
                    .AsParallel()
                    .AsOrdered()
                    .Select(value =>
                        (value, YearStudy.Run(change(_best, value), _data), YearStudy.Run(change(_site.Plain(), value), _data))
                    ),
            ]
        );
}
