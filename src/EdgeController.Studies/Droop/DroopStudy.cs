using EdgeController.Reports;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Studies.Droop;

/// <summary>The costs are null for a battery without a cycle life.</summary>
public sealed record DroopOutcome(string Name, double Soc, double? WearCost, double? IncrementalCost, double PeakW);

/// <summary>An island through steps of net load, with the bus solved once a second.</summary>
public sealed class DroopStudy
{
    private const int SamplesKept = 600;

    private readonly Site _site;
    private readonly DroopMember[] _members;
    private readonly List<Sample> _samples = [];
    private readonly TimeSpan _duration;

    public DroopStudy(Site site, IReadOnlyList<LoadStep> steps)
    {
        (_site, _duration) = (site, steps.Aggregate(TimeSpan.Zero, (sum, step) => sum + step.Duration));
        _members = [.. site.Spec.Batteries.Select(battery => new DroopMember(site.Spec, battery, site.Simulation.StartSocs[battery.Name]))];
        var elapsedH = 0.0;
        foreach (var step in steps)
        {
            var ticks = (int)Math.Ceiling(step.Duration.TotalSeconds);
            for (var tick = 0; tick < ticks; tick++, elapsedH += step.Duration.TotalHours / ticks)
            {
                var busV = Advance(step.NetLoadW, step.Duration.TotalHours / ticks);
                if (tick == 0 || tick == ticks - 1 || elapsedH - _samples[^1].Hours > _duration.TotalHours / SamplesKept)
                {
                    _samples.Add(
                        new Sample(
                            elapsedH,
                            busV,
                            Array.ConvertAll(_members, member => (member.Soc, member.PowerW, member.IncrementalCost))
                        )
                    );
                }
            }
        }
    }

    public string Law => DroopNames.Of(_site.Spec.Droop.Law);

    public double? WearCost => Batteries.Any(battery => battery.WearCost is not null) ? Batteries.Sum(battery => battery.WearCost) : null;

    public double UnservedKwh { get; private set; }

    public double CurtailedKwh { get; private set; }

    public (double Min, double Max) BusV { get; private set; } = (double.MaxValue, 0);

    public IEnumerable<DroopOutcome> Batteries =>
        _members.Select(member => new DroopOutcome(
            member.Battery.Name,
            member.Soc,
            member.Battery.Life is null ? null : member.WearCost,
            member.IncrementalCost,
            member.PeakW
        ));

    public Report Report =>
        new(
            $"{_site.Name} under {Law} droop, simulated for {Durations.Format(_duration)}",
            [
                WearCost is { } cost
                    ? $"The wear cost is {cost:0.0000}, in the currency of the batteries' cost."
                    : "No battery has a cycle life, so wear is not priced.",
                $"The bus stayed between {BusV.Min:0.0} and {BusV.Max:0.0} V.",
                .. UnservedKwh > 0.0005 ? [$"The batteries could not supply {UnservedKwh:0.000} kWh of the load."] : Array.Empty<string>(),
                .. CurtailedKwh > 0.0005 ? [$"They could not take {CurtailedKwh:0.000} kWh of the surplus."] : Array.Empty<string>(),
            ],
            [
                new(
                    "At the end",
                    ["Battery", "SoC, %", "Wear cost", "Incremental cost per kWh", "Peak, kW"],
                    [
                        .. Batteries.Select(b =>
                            new[]
                            {
                                b.Name,
                                $"{100 * b.Soc:0.0}",
                                $"{b.WearCost:0.0000}",
                                $"{b.IncrementalCost:0.00000}",
                                $"{b.PeakW / 1000:0.00}",
                            }
                        ),
                    ]
                ),
            ],
            [
                ChartOf("Power, positive when discharging", "kW", (sample, i) => sample.Members[i].PowerW / 1000),
                ChartOf("State of charge", "%", (sample, i) => 100 * sample.Members[i].Soc),
                ChartOf("Incremental cost", "per kWh", (sample, i) => sample.Members[i].Cost),
                new Chart("Bus voltage", "hours", "V", [new Curve("bus", [.. _samples.Select(sample => (sample.Hours, sample.BusV))])]),
            ]
        );

    /// <summary>A surplus that lifts the bus to where PV backs off is curtailed, and a load that pulls it to its minimum is not served.</summary>
    private double Advance(double netLoadW, double hours)
    {
        double SpareW(double voltageV)
        {
            var totalA = 0.0;
            foreach (var member in _members)
                totalA += member.CurrentA(voltageV);
            return voltageV * totalA - netLoadW;
        }

        Array.ForEach(_members, member => member.Decide());
        var busV = Bisection.Boundary(_site.Spec.Bus.MinV, _site.Spec.Bus.PvBackOffV, voltageV => SpareW(voltageV) >= 0);
        var spareKwh = SpareW(busV) * hours / 1000;
        (CurtailedKwh, UnservedKwh) = (CurtailedKwh + Math.Max(0, spareKwh), UnservedKwh + Math.Max(0, -spareKwh));
        BusV = (Math.Min(BusV.Min, busV), Math.Max(BusV.Max, busV));
        Array.ForEach(_members, member => member.Carry(busV, hours));
        return busV;
    }

    private Chart ChartOf(string title, string unit, Func<Sample, int, double?> value) =>
        new(
            title,
            "hours",
            unit,
            [
                .. _members
                    .Index()
                    .Where(member => value(_samples[0], member.Index) is not null)
                    .Select(member => new Curve(
                        member.Item.Battery.Name,
                        [.. _samples.Select(sample => (sample.Hours, value(sample, member.Index)!.Value))]
                    )),
            ]
        );

    private sealed record Sample(double Hours, double BusV, (double Soc, double PowerW, double? Cost)[] Members);
}
