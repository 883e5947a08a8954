using System.CommandLine;
using System.Text.Json;
using EdgeController.Control.Equipment;
using EdgeController.Output;
using EdgeController.Studies;
using EdgeController.Studies.Bills;
using EdgeController.Studies.Energy;

namespace EdgeController.Commands.Studies;

internal static class YearCommand
{
    public static Command Create()
    {
        var (options, design) = (new StudyOptions(), new DesignOptions());
        var (tariff, learnDays) = (
            new TariffOption(),
            Options.Number("--learn-days", "Planned dispatch: the first days only teach the forecast, and are not billed.", 1, 3650)
        );
        return options.Create(
            "year",
            "Where a site's energy goes, on your data.\n\nExample: edgectl study year house --data meter.csv --load load --pv pv --unit kWh --chi 0.15",
            [.. options.Demand.All, .. design.All, tariff.Option, learnDays],
            parsed =>
            {
                var site = tariff.Apply(parsed, design.Apply(parsed, options.LoadSiteWithOneBattery(parsed)));
                if (
                    !site.Spec.IsPlanned
                    && Array.Find<Option>([tariff.Option, learnDays], option => parsed.GetResult(option) is not null) is { } stray
                )
                {
                    throw Options.Usage($"{stray.Name} is for planned dispatch", "Add --dispatch planned");
                }

                var whole = site.Spec.IsPlanned
                    ? options.ReadData(parsed, site.RequirePlanning()).InQuarterHours()
                    : options.ReadData(parsed, site);
                var (past, data) = parsed.GetValue(learnDays) is { } days ? whole.Split(days) : (default(StudyData), whole);
                var bills = site.Spec.IsPlanned ? new BillStudy(site, data, past) : null;
                var study = new YearStudy(
                    site,
                    data,
                    parsed.GetValue(design.CellAh) ?? YearStudy.UsualCellAh,
                    bills?.Planned.Account ?? YearStudy.Run(site, data)
                );
                return (bills?.Before(study.Report) ?? study.Report, json =>
                {
                    StudyOptions.Write(json, data);
                    Write(json, study, isRack: site.Spec.Topology == Topology.Rack);
                    if (bills is not null)
                        Write(json, bills);
                }
                );
            }
        );
    }

    public static void Write(Utf8JsonWriter json, EnergyAccount account)
    {
        json.WriteObject("loss_kwh", () =>
        {
            json.WriteRounded("total", account.LossKwh.Total, 3);
            json.WriteRounded("grid_converter", account.LossKwh.GridConverter, 3);
            json.WriteRounded("battery_converter", account.LossKwh.BatteryConverter, 3);
            json.WriteRounded("cells", account.LossKwh.Cells, 3);
            json.WriteRounded("pv_converter", account.LossKwh.PvConverter, 3);
        });
        json.WriteRounded("import_kwh", account.ImportKwh, 3);
        json.WriteRounded("export_kwh", account.ExportKwh, 3);
        json.WriteRounded("curtailed_kwh", account.CurtailedKwh, 3);
        json.WriteRounded("unserved_kwh", account.UnservedKwh, 3);
        json.WriteRounded("stored_kwh", account.StoredKwh, 3);
        json.WriteRounded("self_consumption_percent", 100 * account.SelfConsumption, 2);
    }

    private static void Write(Utf8JsonWriter json, BillStudy study)
    {
        json.WriteString("currency", study.Currency);
        json.WriteRounded("bill", study.Planned.Bill.Total, 6);
        json.WriteRounded("best_peak_w", study.BestPeakW, 0);
        json.WriteObjects("bills", study.Cases, run =>
        {
            json.WriteString("strategy", run.Strategy);
            json.WriteRounded("bill", run.Bill.Total, 6);
            json.WriteRounded("energy", run.Bill.Energy, 6);
            json.WriteRounded("demand", run.Bill.Demand, 6);
            json.WriteRounded("credits", run.Bill.Credits, 6);
            json.WriteRounded("wear", run.Wear, 6);
            json.WriteRounded("peak_kw", run.Bill.PeakKw, 3);
            json.WriteRounded("end_kwh", run.EndKwh, 3);
            json.WriteRounded("unserved_kwh", run.Account.UnservedKwh, 3);
        });
    }

    private static void Write(Utf8JsonWriter json, YearStudy study, bool isRack)
    {
        Write(json, study.Account);
        json.WriteRounded("imbalance_kwh", study.Account.ImbalanceKwh, 6);
        json.WriteRounded("capacity_fade_percent", study.FadePercent, 4);
        json.WriteObjects("converters", study.Account.Converters, use =>
        {
            json.WriteString("name", use.Name);
            json.WriteRounded("hours", use.Hours, 2);
            json.WriteRounded("partial_load_hours", use.PartialLoadHours, 2);
            json.WriteNumber("starts", use.Starts);
        });
        if (isRack)
            json.WriteNumbers("module_hours", study.Account.Converters.Select(module => module.Hours), digits: 2);
        if (study is not { Plain: { } plain, Ac: { } ac })
            return;
        json.WriteObject("plain_dc", () => Write(json, plain));
        json.WriteObject("ac", () => Write(json, ac));
    }
}
