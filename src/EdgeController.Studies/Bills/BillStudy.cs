using EdgeController.Control.Equipment;
using EdgeController.Reports;
using EdgeController.Sites;

namespace EdgeController.Studies.Bills;

/// <summary>The bill under planned dispatch, beside those of simpler strategies and of perfect foresight.</summary>
internal sealed class BillStudy
{
    private const int ForesightLevels = 100;

    private readonly StudyData _data;
    private readonly PricedRuns _runs;

    /// <param name="past">Days before the data, for the forecast to learn from.</param>
    public BillStudy(Site site, StudyData data, StudyData? past)
    {
        (_data, _runs) = (data, new PricedRuns(site, data));
        var planned = Task.Run(() => _runs.Planned(past));
        var (rack, highestW) = (site.Spec.Rack, 1000 * _runs.NoBattery.Bill.PeakKw);
        (var best, BestPeakW) = Enumerable
            .Range(4, 37)
            .Select(fortieths => highestW * fortieths / 40)
            .Select(peakW => (Run: _runs.PeakCutting(peakW, rack.PeakW > 0 ? "best-peak-cutting" : "peak-cutting"), peakW))
            .MinBy(cut => cut.Run.Cost);
        PricedRun?[] cases =
        [
            _runs.NoBattery,
            _runs.SelfConsumption(),
            rack.Timetable.Count > 0 ? _runs.OfRack(RackDispatchKind.Timetable, "timetable") : null,
            rack.PeakW > 0 ? _runs.OfRack(RackDispatchKind.PeakCutting, "peak-cutting") : null,
            best,
            _runs.Foresight(ForesightLevels),
        ];
        Planned = planned.GetAwaiter().GetResult();
        Cases = [.. cases[..^1].OfType<PricedRun>(), Planned, cases[^1]!];
    }

    public PricedRun Planned { get; }

    public IReadOnlyList<PricedRun> Cases { get; }

    /// <summary>The level at which peak cutting would have cost least, in hindsight.</summary>
    public double BestPeakW { get; }

    public string Currency => _runs.Settings.Tariff.Currency;

    public Report Before(Report account)
    {
        var (none, ideal, digits) = (_runs.NoBattery.Cost, Cases[^1].Cost, Math.Abs(_runs.NoBattery.Cost) < 10_000 ? "N2" : "N0");
        string Money(double amount) => amount.ToString(digits, System.Globalization.CultureInfo.InvariantCulture);
        return account with
        {
            Findings =
            [
                .. account.Findings,
                $"Under the {_runs.Settings.Tariff.Name}, in {_runs.Settings.Tariff.Calendar.Zone.Id} time, planning from the past alone gives a bill of {Money(Planned.Bill.Total)} {Currency}, or {Planned.Bill.Total / _data.Days:0.####} a day."
                    + (
                        none > ideal
                            ? $" With wear, that is {(none - Planned.Cost) / (none - ideal):0 %} of what perfect foresight saves."
                            : ""
                    ),
                $"In hindsight, the best level for peak cutting was {BestPeakW / 1000:0.#} kW.",
            ],
            Tables =
            [
                new(
                    $"Bills{(Currency == "" ? "" : $", {Currency}")}",
                    ["Strategy", "Energy", "Demand", "Credits", "Bill", "Wear", "Both", "Peak, kW", "Left, kWh"],
                    [
                        .. Cases.Select(run =>
                            new[] { run.Bill.Energy, run.Bill.Demand, run.Bill.Credits, run.Bill.Total, run.Wear, run.Cost }
                                .Select(Money)
                                .Prepend(run.Strategy.Replace('-', ' '))
                                .Concat([$"{run.Bill.PeakKw:0.0}", $"{Math.Abs(run.EndKwh):0.0}"])
                                .ToArray()
                        ),
                    ]
                ),
                .. account.Tables,
            ],
            Figures =
            [
                new Bars(
                    "Saved against no battery, after wear; a loss counts as zero",
                    ["saving"],
                    [.. Cases.Skip(1).Select(run => (run.Strategy.Replace('-', ' '), new[] { Math.Max(0, none - run.Cost) }))]
                ),
                .. account.Figures,
            ],
        };
    }
}
