using System.CommandLine;
using System.Text.Json;
using EdgeController.Output;
using EdgeController.Studies;
using EdgeController.Studies.Design;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Commands.Studies;

internal static class VoltageCommand
{
    public static Command Create()
    {
        var options = new StudyOptions(isSiteOptional: true);
        var path = new Option<string?>("--catalogue")
        {
            HelpName = "FILE",
            Description = "Your own parts and prices. Start from 'edgectl init catalogue FILE'.",
        };
        var columns = new Option<string[]>("--category")
        {
            HelpName = "NAME=COLUMN",
            Description = "A load that was measured apart, in place of --load. May be repeated.",
        };
        return options.Create(
            "voltage",
            "Compare bus voltages on loss and cost, and size wires and breakers.\n\nExample: edgectl study voltage --report voltage.html",
            [.. options.Demand.All, path, columns],
            parsed =>
            {
                var catalogue = Catalogue.Read(
                    parsed.GetValue(path) is { } own ? TextFile.Read(own, YamlDocument.MostMegabytes) : Catalogue.BuiltIn
                );
                var (site, named) = (options.LoadAnySite(parsed), parsed.GetValue(columns) ?? []);
                if (named.Length > 0 && (!options.Demand.HasFile(parsed) || options.Demand.NamesOrScalesLoad(parsed)))
                {
                    throw Options.Usage(
                        "--category names columns of a data file, as they are",
                        "Give --data, and neither --load nor --load-kwh"
                    );
                }

                var categories = new Dictionary<string, StudyData>(StringComparer.OrdinalIgnoreCase);
                foreach (var pair in named.Select(text => text.Split('=', 2)))
                {
                    if (
                        pair is not [var name, var column]
                        || !catalogue.LoadNames.Contains(name, StringComparer.OrdinalIgnoreCase)
                        || !categories.TryAdd(name, options.ReadData(parsed, site, column))
                    )
                    {
                        throw Options.Usage(
                            $"--category cannot take {UserText.Quote(string.Join('=', pair))}",
                            $"Write NAME=COLUMN once for any of {string.Join(", ", catalogue.LoadNames)}"
                        );
                    }
                }

                var data = categories.Count > 0 ? StudyData.Sum([.. categories.Values]) : options.ReadData(parsed, site);
                if (data.LoadKwh == 0)
                {
                    throw new InputException(
                        data.Source,
                        0,
                        "The load is zero throughout, so there is nothing to compare",
                        "Choose another column or span"
                    );
                }

                var study = new VoltageStudy(catalogue, data, categories);
                return (study.Report, json =>
                {
                    StudyOptions.Write(json, data);
                    Write(json, study);
                }
                );
            }
        );
    }

    private static void Write(Utf8JsonWriter json, VoltageStudy study)
    {
        json.WriteRounded("pv_scale", study.PvScale, 4);
        json.WriteObjects("voltages", study.Levels, level =>
        {
            json.WriteNumber("volts", level.Volts);
            json.WriteObject("cost", () =>
            {
                json.WriteRounded("total", level.Cost, 2);
                json.WriteRounded("converters", level.ConverterCost, 2);
                json.WriteRounded("wires", level.WireCost, 2);
                json.WriteRounded("breakers", level.BreakerCost, 2);
            });
            json.WriteObject("without_battery", () => Write(json, level.WithoutBattery));
            json.WriteObject("with_battery", () => Write(json, level.WithBattery));
            json.WriteObjects("circuits", level.Circuits, circuit => Write(json, circuit));
        });
        json.WriteObjects("by_battery_kwh", study.Batteries, size =>
        {
            json.WriteRounded("battery_kwh", size.Kwh, 3);
            Write(json, size.Losses);
        });
    }

    private static void Write(Utf8JsonWriter json, VoltageLosses losses)
    {
        json.WriteRounded("dc_load_kwh", losses.LoadKwh, 3);
        json.WriteRounded("converter_kwh", losses.ConverterKwh, 3);
        json.WriteRounded("wiring_kwh", losses.WiringKwh, 3);
        json.WriteRounded("chemical_kwh", losses.ChemicalKwh, 3);
        json.WriteRounded("efficiency_percent", 100 * losses.Efficiency, 2);
        json.WriteRounded("down_hours", losses.DownHours, 2);
    }

    private static void Write(Utf8JsonWriter json, CircuitSize circuit)
    {
        json.WriteString("name", circuit.Name);
        json.WriteRounded("rated_a", circuit.RatedA, 2);
        json.WriteRounded("breaker_a", circuit.BreakerA, 2);
        json.WriteString("wire", circuit.Wire);
        json.WriteNumber("runs", circuit.Runs);
        json.WriteRounded("short_circuit_a", circuit.ShortCircuitA, 0);
    }
}
