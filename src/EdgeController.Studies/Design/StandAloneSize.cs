using EdgeController.Reports;

namespace EdgeController.Studies.Design;

/// <summary>PV and battery for a site with no grid, by the rule of the GEDAE thesis, equations 2.1 to 2.4.</summary>
/// <param name="SunHours">Of full sun a day, in the worst month.</param>
/// <param name="Efficiency">From the battery's charging to the load.</param>
/// <param name="Depth">Of discharge.</param>
public sealed record StandAloneSize(double DailyKwh, double SunHours, double BusV, double Efficiency, double Depth)
{
    private const double PvMargin = 1.25;

    public double CorrectedKwh => DailyKwh / Efficiency;

    public double AutonomyDays => 4.58 - 0.48 * SunHours;

    public double BatteryKwh => CorrectedKwh * AutonomyDays / Depth;

    public double BatteryAh => 1000 * BatteryKwh / BusV;

    public double PvWp => 1000 * PvMargin * CorrectedKwh / SunHours;

    /// <param name="data">Where the daily load came from, if from data.</param>
    public Report ReportFor(StudyData? data)
    {
        StandAloneSize[] sweep = [.. Enumerable.Range(2, 13).Select(halves => this with { SunHours = halves / 2.0 })];
        return new(
            "Stand-alone PV and battery",
            [
                .. data is null ? Array.Empty<string>() : [data.Sentence],
                $"{DailyKwh:0.00} kWh a day is {CorrectedKwh:0.00} kWh with losses. At {SunHours} sun hours the battery should last {AutonomyDays:0.00} days.",
                $"That takes {BatteryKwh:0.00} kWh, or {BatteryAh:0} Ah at {BusV} V, and {PvWp:0} Wp of PV.",
            ],
            [
                new(
                    "With other sun",
                    ["Sun hours", "Days", "Battery, kWh", "Ah", "PV, Wp"],
                    [
                        .. sweep
                            .Where(size => double.IsInteger(size.SunHours))
                            .Select(size =>
                                new[]
                                {
                                    $"{size.SunHours}",
                                    $"{size.AutonomyDays:0.00}",
                                    $"{size.BatteryKwh:0.00}",
                                    $"{size.BatteryAh:0}",
                                    $"{size.PvWp:0}",
                                }
                            ),
                    ],
                    TextColumns: 0
                ),
            ],
            [
                new Chart(
                    "Size against sun",
                    "sun hours a day",
                    "kWh, or kWp",
                    [
                        new("battery", [.. sweep.Select(size => (size.SunHours, size.BatteryKwh))]),
                        new("PV", [.. sweep.Select(size => (size.SunHours, size.PvWp / 1000))]),
                    ]
                ),
            ]
        );
    }
}
