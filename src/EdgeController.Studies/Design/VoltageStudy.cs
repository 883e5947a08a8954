using EdgeController.Reports;

namespace EdgeController.Studies.Design;

public sealed record VoltageOutcome(
    double Volts,
    VoltageLosses WithoutBattery,
    VoltageLosses WithBattery,
    double ConverterCost,
    double WireCost,
    double BreakerCost,
    IReadOnlyList<CircuitSize> Circuits
)
{
    public double Cost => ConverterCost + WireCost + BreakerCost;
}

/// <summary>The loss and cost of a DC house at each voltage of a catalogue (Habibi 2021).</summary>
public sealed class VoltageStudy
{
    private static readonly double[] BatteryFactors = [0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.5, 2];

    private readonly StudyData _data;
    private readonly double _batteryKwh;

    /// <param name="categories">By name, where they were measured apart; otherwise the load is split by the catalogue's shares.</param>
    public VoltageStudy(Catalogue catalogue, StudyData data, IReadOnlyDictionary<string, StudyData> categories)
    {
        (_data, _batteryKwh) = (data, catalogue.Battery.CapacityKwh);
        var dcLoadsW = Array.ConvertAll(catalogue.Loads, load =>
            categories.TryGetValue(load.Name, out var own)
                ? Array.ConvertAll(own.LoadW, watts => watts * load.DcScale)
                : Array.ConvertAll(data.LoadW, watts => categories.Count > 0 ? 0 : watts * load.Share * load.DcScale)
        );

        // Net zero, equations 1 and 2.
        PvScale = data.PvKwh > 0 ? data.Kwh(dcLoadsW.Sum(series => series.Sum())) / data.PvKwh : 0;
        var runs = Array.ConvertAll(catalogue.Levels, level => new VoltageRun(level, catalogue, dcLoadsW, PvScale, data));
        Levels =
        [
            .. catalogue.Levels.Zip(runs, (level, run) =>
                new VoltageOutcome(
                    level.Volts,
                    run.With(0),
                    run.With(_batteryKwh),
                    level.Converters.Values.Sum(bank => bank.Count * bank.Price),
                    level.WirePrice,
                    level.BreakersPrice,
                    Array.ConvertAll(catalogue.Circuits, circuit => Protection.Size(circuit, level.Volts, catalogue))
                )
            ),
        ];
        var best = runs[Levels.Index().MinBy(level => level.Item.WithBattery.TotalKwh).Index];
        Batteries = [.. BatteryFactors.Select(factor => (factor * _batteryKwh, best.With(factor * _batteryKwh)))];
    }

    /// <summary>By which the data's PV makes as much as the DC loads take.</summary>
    public double PvScale { get; }

    public IReadOnlyList<VoltageOutcome> Levels { get; }

    /// <summary>At the voltage that loses least with a battery.</summary>
    public IReadOnlyList<(double Kwh, VoltageLosses Losses)> Batteries { get; }

    public Report Report =>
        new(
            "The bus voltage of a DC house",
            [
                _data.Sentence,
                $"As DC appliances the loads take {Levels[0].WithBattery.LoadKwh:0} kWh. {(PvScale > 0 ? $"For net zero, the PV is scaled by {PvScale:0.00}." : "There is no PV.")}",
                $"{Levels.MinBy(level => level.Cost)!.Volts} V costs least. {Levels.MinBy(level => level.WithoutBattery.TotalKwh)!.Volts} V loses least without a battery, and {BestV} V with one of {_batteryKwh} kWh.",
                "The losses are only as good as the catalogue's curves, and those of the built-in one are assumed.",
            ],
            [
                new(
                    "Loss, kWh",
                    ["", "Converters", "Wiring", "Chemical", "In all", "Efficiency, %"],
                    [
                        .. Cases.Select(c =>
                            new[]
                            {
                                c.Name,
                                $"{c.Losses.ConverterKwh:0.0}",
                                $"{c.Losses.WiringKwh:0.0}",
                                $"{c.Losses.ChemicalKwh:0.0}",
                                $"{c.Losses.TotalKwh:0.0}",
                                $"{100 * c.Losses.Efficiency:0.0}",
                            }
                        ),
                    ]
                ),
                new(
                    "Cost, without PV and battery",
                    ["", "Converters", "Wires", "Breakers", "In all"],
                    [
                        .. Levels.Select(level =>
                            new[]
                            {
                                $"{level.Volts} V",
                                $"{level.ConverterCost:0.00}",
                                $"{level.WireCost:0.00}",
                                $"{level.BreakerCost:0.00}",
                                $"{level.Cost:0.00}",
                            }
                        ),
                    ]
                ),
                new(
                    "Breaker, wire and short-circuit current; a first estimate",
                    ["Circuit", .. Levels.Select(level => $"{level.Volts} V")],
                    [
                        .. Levels[0]
                            .Circuits.Select(
                                (circuit, i) => Levels.Select(level => Words(level.Circuits[i])).Prepend(circuit.Name).ToArray()
                            ),
                    ],
                    TextColumns: 1 + Levels.Count
                ),
                new(
                    $"Battery size at {BestV} V",
                    ["kWh", "Hours down", "Efficiency, %"],
                    [
                        .. Batteries.Select(size =>
                            new[] { $"{size.Kwh:0.#}", $"{size.Losses.DownHours:0}", $"{100 * size.Losses.Efficiency:0.0}" }
                        ),
                    ],
                    TextColumns: 0
                ),
            ],
            [
                new Bars(
                    "Losses, kWh",
                    ["converters", "wiring", "chemical"],
                    [.. Cases.Select(c => (c.Name, new[] { c.Losses.ConverterKwh, c.Losses.WiringKwh, c.Losses.ChemicalKwh }))]
                ),
                new Bars(
                    "Cost",
                    ["converters", "wires", "breakers"],
                    [.. Levels.Select(level => ($"{level.Volts} V", new[] { level.ConverterCost, level.WireCost, level.BreakerCost }))]
                ),
                new Chart(
                    "Battery size against downtime",
                    "kWh",
                    "hours down",
                    [new Curve($"{BestV} V", [.. Batteries.Select(size => (size.Kwh, size.Losses.DownHours))])]
                ),
            ]
        );

    private double BestV => Levels.MinBy(level => level.WithBattery.TotalKwh)!.Volts;

    private IEnumerable<(string Name, VoltageLosses Losses)> Cases =>
        [
            .. Levels.Select(level => ($"{level.Volts} V", level.WithoutBattery)),
            .. Levels.Select(level => ($"{level.Volts} V, battery", level.WithBattery)),
        ];

    private static string Words(CircuitSize size) =>
        $"{(size.BreakerA is { } amps ? $"{amps} A" : "no breaker")}, {(size.Runs > 1 ? $"{size.Runs} x " : "")}{size.Wire}, {size.ShortCircuitA / 1000:0.0} kA";
}
