using System.CommandLine;
using System.Text.Json;
using EdgeController.Control.Equipment;
using EdgeController.Output;
using EdgeController.Studies.Droop;

namespace EdgeController.Commands.Studies;

internal static class StabilityCommand
{
    public static Command Create()
    {
        var (options, law) = (new StudyOptions(), StudyOptions.Law());
        var stored = Options.Number(
            "--stored-kwh",
            "The energy in all batteries together. Default: what the simulation starts with.",
            0,
            1e6
        );
        var load = Options.Number("--load-kw", "The net load; a surplus is negative. Default 0.", -1e4, 1e4);
        return options.Create(
            "stability",
            "The eigenvalues of an island's droop, over SoC and slope.\n\nExample: edgectl study stability island --load-kw 6",
            [law, stored, load],
            parsed =>
            {
                var (site, loadW) = (options.LoadIsland(parsed, law), 1000 * (parsed.GetValue(load) ?? 0));
                var (capacityKwh, ratingW) = (
                    site.Spec.Batteries.Sum(battery => battery.Model.CapacityWh) / 1000,
                    site.Spec.Converters.Where(c => c.Role == ConverterRole.Battery).Sum(c => c.RatingW)
                );
                if (site.Spec.Droop.Law is not (DroopKind.Soc or DroopKind.IncrementalCost))
                    throw Options.Usage("The model is of the laws whose voltage setpoint follows the SoC", "Add --law ic or --law soc");
                if (parsed.GetValue(stored) > capacityKwh || Math.Abs(loadW) > ratingW)
                {
                    throw Options.Usage(
                        $"The batteries hold {capacityKwh:0.##} kWh and their converters carry {ratingW / 1000:0.##} kW",
                        "Keep --stored-kwh and --load-kw within that"
                    );
                }

                var study = new StabilityStudy(site, parsed.GetValue(stored), loadW);
                return (study.Report, json => Write(json, study));
            }
        );
    }

    private static void Write(Utf8JsonWriter json, StabilityStudy study)
    {
        Write(json, study.Point);
        json.WriteRounded("incremental_cost", study.EqualCost, 6);
        json.WriteBoolean("held_by_band", study.IsConfined);
        json.WriteRounded("critical_slope", study.CriticalSlope, 3);
        json.WriteRounded("delay_s", study.Delay.TotalSeconds, 3);
        json.WriteObjects("over_energy", study.OverEnergy, point => Write(json, point));
        json.WriteObjects("over_slope", study.OverSlope, point => Write(json, point));
    }

    private static void Write(Utf8JsonWriter json, OperatingPoint point)
    {
        json.WriteBoolean("stable", point.IsStable);
        json.WriteRounded("stored_kwh", point.StoredKwh, 3);
        json.WriteRounded("slope", point.Slope, 7);
        json.WriteObjects("batteries", point.Socs, soc => json.WriteRounded("soc", soc, 5));
        json.WriteObjects("eigenvalues", point.Eigenvalues, mode =>
        {
            json.WriteRounded("real", mode.Real, 12);
            json.WriteRounded("imaginary", mode.Imaginary, 12);
        });
    }
}
