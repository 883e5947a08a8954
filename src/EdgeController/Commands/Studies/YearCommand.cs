using System.CommandLine;
using System.Text.Json;
using EdgeController.Control.Equipment;
using EdgeController.Output;
using EdgeController.Studies.Energy;

namespace EdgeController.Commands.Studies;

internal static class YearCommand
{
    public static Command Create()
    {
        var (options, design) = (new StudyOptions(), new DesignOptions());
        return options.Create(
            "year",
            "Where a site's energy goes, on your data.\n\nExample: edgectl study year house --data meter.csv --load load --pv pv --unit kWh --chi 0.15",
            [.. options.Demand.All, .. design.All],
            parsed =>
            {
                var site = design.Apply(parsed, options.LoadSiteWithOneBattery(parsed));
                var data = options.ReadData(parsed, site);
                var study = new YearStudy(site, data, parsed.GetValue(design.CellAh) ?? YearStudy.UsualCellAh);
                return (study.Report, json =>
                {
                    StudyOptions.Write(json, data);
                    Write(json, study, isRack: site.Spec.Topology == Topology.Rack);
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
        {
            json.WriteStartArray("module_hours");
            foreach (var module in study.Account.Converters)
                json.WriteNumberValue(Math.Round(module.Hours, 2));
            json.WriteEndArray();
        }

        if (study is not { Plain: { } plain, Ac: { } ac })
            return;
        json.WriteObject("plain_dc", () => Write(json, plain));
        json.WriteObject("ac", () => Write(json, ac));
    }
}
