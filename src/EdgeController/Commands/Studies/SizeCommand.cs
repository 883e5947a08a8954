using System.CommandLine;
using System.Text.Json;
using EdgeController.Control.Equipment;
using EdgeController.Output;
using EdgeController.Studies.Design;

namespace EdgeController.Commands.Studies;

internal static class SizeCommand
{
    public static Command Create()
    {
        var options = new StudyOptions(isSiteOptional: true, needsHours: false);
        var (daily, sun) = (
            Options.Number("--daily-kwh", "The load of a day. Default: the data's mean.", 0.001, 1e6),
            Options.Number("--sun-hours", "Of full sun a day, in the worst month.", 0.5, 8)
        );
        var volts = Options.Number("--volts", "Of the battery. Default 24.", 6, 1500);
        var (efficiency, depth) = (
            Options.Number("--efficiency", "From charging to the load. Default 0.86.", 0.3, 1),
            Options.Number("--depth", "Of discharge. Default 0.8.", 0.1, 1)
        );
        var rack = new RackSizeOptions();
        Option[] standAlone = [daily, sun, volts, efficiency, depth];
        Option[] own = [.. standAlone, .. rack.All, .. options.Demand.All];
        return options.Create(
            "size",
            "PV and battery for a site with no grid; or, for a rack, its PCS and battery.\n\nExample: edgectl study size --daily-kwh 1.65 --sun-hours 4.2\nExample: edgectl study size rack",
            own,
            parsed =>
            {
                if (
                    standAlone.All(option => parsed.GetResult(option) is null)
                    && options.LoadAnySite(parsed) is { Spec.Topology: Topology.Rack } site
                )
                {
                    options.Demand.NeedsHours = true;
                    return rack.Run(parsed, site, options.ReadData(parsed, site));
                }

                if (Array.Find(rack.All, option => parsed.GetResult(option) is not null) is { } stray)
                    throw Options.Usage($"{stray.Name} is for sizing a rack", "Name a rack as the SITE, and leave out --sun-hours");
                if (parsed.GetValue(sun) is null)
                    throw Options.Usage("Option '--sun-hours' is required", "Give the hours of full sun a day, or name a rack as the SITE");
                if (parsed.GetValue(daily) is not null && options.Demand.HasFile(parsed))
                    throw Options.Usage("Both --daily-kwh and --data give the load", "Remove one");
                var data = parsed.GetValue(daily) is null ? options.ReadData(parsed, options.LoadAnySite(parsed)) : null;
                var size = new StandAloneSize(
                    parsed.GetValue(daily) ?? data!.LoadKwh / data.Days,
                    parsed.GetValue(sun)!.Value,
                    parsed.GetValue(volts) ?? 24,
                    parsed.GetValue(efficiency) ?? 0.86,
                    parsed.GetValue(depth) ?? 0.8
                );
                return (size.ReportFor(data), json => Write(json, size, data?.IsSynthetic == true));
            }
        );
    }

    private static void Write(Utf8JsonWriter json, StandAloneSize size, bool isSynthetic)
    {
        json.WriteBoolean("synthetic", isSynthetic);
        json.WriteRounded("daily_kwh", size.DailyKwh, 4);
        json.WriteRounded("corrected_kwh", size.CorrectedKwh, 4);
        json.WriteRounded("autonomy_days", size.AutonomyDays, 4);
        json.WriteRounded("battery_kwh", size.BatteryKwh, 4);
        json.WriteRounded("battery_ah", size.BatteryAh, 1);
        json.WriteRounded("pv_wp", size.PvWp, 1);
    }
}
