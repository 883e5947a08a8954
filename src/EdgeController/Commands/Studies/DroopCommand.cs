using System.CommandLine;
using System.Text.Json;
using EdgeController.Output;
using EdgeController.Studies.Droop;

namespace EdgeController.Commands.Studies;

internal static class DroopCommand
{
    public static Command Create()
    {
        var (options, law) = (new StudyOptions(), StudyOptions.Law());
        var steps = Options.Parsed(
            "--steps",
            "LIST",
            $"Durations and net loads in kW; a surplus is negative. Default {LoadStep.Usual}.",
            $"steps such as 30m:0,1h:6,45m:-6, of at most {LoadStep.MostDays} days in all",
            LoadStep.ParseAll
        );
        return options.Create(
            "droop",
            "Run an island through steps of load, and price its batteries' wear.\n\nExample: edgectl study droop island --law soc --steps 1h:6,1h:-6",
            [law, steps],
            parsed =>
            {
                var study = new DroopStudy(
                    options.LoadIsland(parsed, law),
                    parsed.GetValue(steps) is [_, ..] asked ? asked : LoadStep.ParseAll(LoadStep.Usual)!
                );
                return (study.Report, json => Write(json, study));
            }
        );
    }

    private static void Write(Utf8JsonWriter json, DroopStudy study)
    {
        json.WriteString("law", study.Law);
        json.WriteRounded("wear_cost", study.WearCost, 6);
        json.WriteRounded("unserved_kwh", study.UnservedKwh, 3);
        json.WriteRounded("curtailed_kwh", study.CurtailedKwh, 3);
        json.WriteRounded("bus_min_v", study.BusV.Min, 2);
        json.WriteRounded("bus_max_v", study.BusV.Max, 2);
        json.WriteObjects("batteries", study.Batteries, battery =>
        {
            json.WriteString("name", battery.Name);
            json.WriteRounded("soc", battery.Soc, 5);
            json.WriteRounded("wear_cost", battery.WearCost, 6);
            json.WriteRounded("incremental_cost", battery.IncrementalCost, 6);
            json.WriteRounded("peak_w", battery.PeakW, 0);
        });
    }
}
