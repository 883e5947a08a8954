using System.CommandLine;
using System.Text.Json;
using EdgeController.Output;
using EdgeController.Studies.Energy;

namespace EdgeController.Commands.Studies;

internal static class SweepCommand
{
    private const int BarWidth = 30;

    public static Command Create()
    {
        var options = new StudyOptions();
        return options.Create(
            "sweep",
            "Find the best converter split and beta, and what fuse, battery and standby draw do.\n\nExample: edgectl study sweep house --report sweep.html",
            options.Demand.All,
            parsed =>
            {
                var site = options.LoadSiteWithOneBattery(parsed);
                if (!YearStudy.IsComparable(site))
                    throw Options.Usage("The sweep is for a DC site with a grid converter", "Try it on 'house'");
                var (data, progress) = (options.ReadData(parsed, site), new ProgressLine(parsed.Terminal()));
                var study = new SweepStudy(site, data, done =>
                    progress.Show($"[{new string('#', (int)(BarWidth * done)),-BarWidth}]", done)
                );
                progress.Clear();
                return (study.Report, json =>
                {
                    StudyOptions.Write(json, data);
                    Write(json, study);
                }
                );
            }
        );
    }

    private static void Write(Utf8JsonWriter json, SweepStudy study)
    {
        void WriteSetting(SweepCase entry)
        {
            json.WriteNumber("beta", entry.BetaPercent / 100.0);
            json.WriteNumber("chi", entry.ChiPercent / 100.0);
            json.WriteRounded("loss_kwh", entry.Account.LossKwh.Total, 3);
        }

        json.WriteObject("best", () => WriteSetting(study.Best));
        json.WriteObject("plain_dc", () => YearCommand.Write(json, study.Plain));
        json.WriteObjects("cases", study.Cases, WriteSetting);
        foreach (var side in study.Sides)
        {
            json.WriteObjects($"by_{side.Key}", side.Points, point =>
            {
                json.WriteRounded(side.Key, point.Value, 3);
                json.WriteRounded("plain_loss_kwh", point.Plain.LossKwh.Total, 3);
                YearCommand.Write(json, point.Best);
            });
        }

        json.WriteStrings("site_file_lines", study.SiteFileLines);
    }
}
