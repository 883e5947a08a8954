using EdgeController.Reports;
using EdgeController.Sites;
using EdgeController.Studies.Energy;

namespace EdgeController.Studies.Bills;

/// <param name="CutKw">The import that this size is meant to hold.</param>
/// <param name="Saving">A year, after wear.</param>
internal sealed record RackSize(
    string Method,
    double? CutKw,
    double PcsKw,
    double BatteryKwh,
    double Investment = 0,
    double Saving = 0,
    double NetPresentValue = 0
);

/// <summary>Kim 2021, section 2.2: the PCS and the battery from the load above a cut (equation 1) and from levelling (equation 7), judged by net present value.</summary>
internal sealed class RackSizeStudy
{
    private const int Levels = 40;
    private static readonly double[] UsualCuts = [0.95, 0.9, 0.8, 0.7, 0.6];

    private readonly Site _site;
    private readonly StudyData _data;
    private readonly Economy _economy;
    private readonly double _pcsCost;
    private readonly double[][] _daysKw;

    /// <param name="pcsCost">For a kW.</param>
    /// <param name="cutKw">Null to try several.</param>
    public RackSizeStudy(Site site, StudyData data, Economy economy, double pcsCost, double? cutKw)
    {
        (_site, _data, _economy, _pcsCost) = (site.RequirePlanning(), data, economy, pcsCost);
        _daysKw =
        [
            .. Enumerable
                .Range(0, data.LoadW.Length)
                .GroupBy(
                    step => data.TimeOf(step).InZone(site.Planning!.Tariff.Calendar.Zone).Date,
                    step => (data.LoadW[step] - data.PvW[step]) / 1000
                )
                .Select(day => day.ToArray()),
        ];
        PeakKw = _daysKw.Max(day => day.Max());
        var cuts = cutKw is { } given ? [given] : Array.ConvertAll(UsualCuts, part => part * PeakKw);
        RackSize[] sizes = [.. cuts.Select(AboveCut), Levelled(), new("installed", null, InstalledKw, InstalledKwh)];
        Sizes = [.. sizes.Where(size => size.PcsKw > 0).AsParallel().AsOrdered().Select(Judge)];
    }

    public double PeakKw { get; }

    public IReadOnlyList<RackSize> Sizes { get; }

    public RackSize Best => Sizes.MaxBy(size => size.NetPresentValue)!;

    public string Currency => _site.Planning!.Tariff.Currency;

    public Report Report =>
        new(
            $"Sizes for {_site.Name}",
            [
                _data.Sentence + (Math.Abs(_data.Days - 365) > 2 ? " Savings are scaled to a year, which ignores the seasons." : ""),
                $"Load less PV peaks at {PeakKw:0.0} kW. A kW of PCS costs {_pcsCost:N0} and a kWh of battery {_economy.BatteryCost:N0} {Currency}; {_economy.Years} years at {_economy.Discount:0.# %} count as {_economy.PresentValueFactor:0.0000}.",
                Best.NetPresentValue > 0
                    ? $"The best is {Best.PcsKw:0.0} kW with {Best.BatteryKwh:0.0} kWh, worth {Best.NetPresentValue:N0} {Currency} more than it costs."
                    : "No size pays for itself at these prices.",
                "Savings assume perfect foresight, so they are upper bounds; 'study year --dispatch planned' shows what a forecast keeps of them.",
            ],
            [
                new(
                    "Candidates",
                    ["From", "Cut, kW", "PCS, kW", "Battery, kWh", "Investment", "Saving a year", "Net present value"],
                    [
                        .. Sizes.Select(size =>
                            new[]
                            {
                                size.Method.Replace('-', ' '),
                                $"{size.CutKw:0.0}",
                                $"{size.PcsKw:0.0}",
                                $"{size.BatteryKwh:0.0}",
                                $"{size.Investment:N0}",
                                $"{size.Saving:N0}",
                                $"{size.NetPresentValue:N0}",
                            }
                        ),
                    ]
                ),
            ],
            [
                new Chart(
                    "Load less PV, from its highest step down",
                    "% of the time",
                    "kW",
                    [
                        new Curve(
                            "load less PV",
                            [
                                .. _daysKw
                                    .SelectMany(day => day)
                                    .OrderDescending()
                                    .Select((kw, rank) => (100.0 * rank / _data.LoadW.Length, kw)),
                            ]
                        ),
                    ]
                ),
                new Chart(
                    "Net present value of the sizes from a cut",
                    "battery, kWh",
                    "thousands",
                    [
                        new Curve(
                            "load above a cut",
                            [
                                .. Sizes
                                    .Where(size => size.Method == "above-cut")
                                    .Select(size => (size.BatteryKwh, size.NetPresentValue / 1000)),
                            ]
                        ),
                    ]
                ),
            ]
        );

    private double InstalledKw => _site.Spec.Converters.Sum(module => module.RatingW) / 1000;

    private double InstalledKwh => _site.Spec.Battery!.Model.CapacityWh / 1000;

    private RackSize AboveCut(double cutKw) =>
        Sized("above-cut", cutKw, PeakKw - cutKw, _daysKw.Max(day => day.Sum(kw => Math.Max(0, kw - cutKw))) * _data.Step.TotalHours);

    // With room enough, the least squares of equation 7 put each day on its mean. The swing of the running sum is that room.
    private RackSize Levelled()
    {
        var days = _daysKw
            .Select(day =>
            {
                var (meanKw, sumKw) = (day.Average(), 0.0);
                double[] running = [0, .. day.Select(kw => sumKw += kw - meanKw)];
                return (
                    meanKw,
                    PowerKw: day.Max(kw => Math.Abs(kw - meanKw)),
                    SwingKwh: (running.Max() - running.Min()) * _data.Step.TotalHours
                );
            })
            .ToList();
        return Sized("levelling", days.Max(day => day.meanKw), days.Max(day => day.PowerKw), days.Max(day => day.SwingKwh));
    }

    /// <summary>The battery must hold the energy within its window, and give the power within its C-rate.</summary>
    private RackSize Sized(string method, double cutKw, double pcsKw, double usableKwh)
    {
        var battery = _site.Spec.Battery!;
        return new(
            method,
            cutKw,
            pcsKw,
            Math.Max(usableKwh / (battery.Window.Max - battery.Window.Min), InstalledKwh * 1000 * pcsKw / battery.CurrentLimits.SourceW)
        );
    }

    private RackSize Judge(RackSize size)
    {
        var runs = new PricedRuns(
            _site.WithBatteryScaled(size.BatteryKwh / InstalledKwh).WithModulesScaled(size.PcsKw / InstalledKw),
            _data
        );
        var (investment, saving) = (
            _pcsCost * size.PcsKw + _economy.BatteryCost * size.BatteryKwh,
            (runs.NoBattery.Cost - runs.Foresight(Levels).Cost) * 365 / _data.Days
        );
        return size with { Investment = investment, Saving = saving, NetPresentValue = _economy.PresentValueFactor * saving - investment };
    }
}
