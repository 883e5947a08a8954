using System.CommandLine;
using System.Text.Json;
using EdgeController.Output;
using EdgeController.Studies.Energy;

namespace EdgeController.Commands.Studies;

internal static class CostCommand
{
    public static Command Create()
    {
        var (options, design, tariff, usual) = (new StudyOptions(), new DesignOptions(), new TariffOption(), new Economy());
        var (buy, sell) = (
            Options.Number("--buy", $"The price of a kWh. Default {usual.Buy}.", 0, 1e5),
            Options.Number("--sell", $"What an exported kWh earns. Default {usual.Sell}.", 0, 1e5)
        );
        var battery = Options.Number("--battery-cost", $"For each kWh of capacity. Default {usual.BatteryCost}.", 0, 1e8);
        var (years, discount) = (
            Options.Number("--years", $"Default {usual.Years}.", 1, 100),
            Options.Number("--discount", $"The yearly rate, as a fraction. Default {usual.Discount}.", 0, 0.5)
        );
        Option[] own = [.. options.Demand.All, .. design.All, tariff.Option, buy, sell, battery, years, discount];
        return options.Create(
            "cost",
            "The bill, the battery's wear, and what DC distribution may cost more.\n\nExample: edgectl study cost house --buy 0.30 --sell 0.08",
            own,
            parsed =>
            {
                var site = design.Apply(parsed, tariff.Apply(parsed, options.LoadSiteWithOneBattery(parsed)));
                var data = options.ReadData(parsed, site);
                var economy = new Economy(
                    parsed.GetValue(buy) ?? usual.Buy,
                    parsed.GetValue(sell) ?? usual.Sell,
                    parsed.GetValue(battery) ?? usual.BatteryCost,
                    (int)(parsed.GetValue(years) ?? usual.Years),
                    parsed.GetValue(discount) ?? usual.Discount,
                    parsed.GetValue(design.CellAh) ?? usual.CellAh
                );
                var study = new CostStudy(site, data, economy);
                return (study.Report, json =>
                {
                    StudyOptions.Write(json, data);
                    json.WriteRounded("present_value_factor", economy.PresentValueFactor, 6);
                    Write(json, study);
                }
                );
            }
        );
    }

    private static void Write(Utf8JsonWriter json, CostStudy study)
    {
        Write(json, study.Cases[0]);
        json.WriteRounded("unserved_kwh", study.UnservedKwh, 3);
        if (study.Cases is [_, var plain, var ac])
        {
            json.WriteObject("plain_dc", () => Write(json, plain));
            json.WriteObject("ac", () => Write(json, ac));
        }

        json.WriteObjects("break_evens", study.BreakEvens, cell =>
        {
            json.WriteRounded("buy", cell.Buy, 6);
            json.WriteNumber("discount", cell.Discount);
            json.WriteRounded("break_even", cell.BreakEven, 2);
        });
    }

    private static void Write(Utf8JsonWriter json, CostCase entry)
    {
        json.WriteRounded("bill", entry.Bill, 2);
        json.WriteRounded("capacity_fade_percent", entry.FadePercent, 4);
        json.WriteRounded("degradation_cost", entry.Degradation, 2);
        json.WriteRounded("lifetime_cost", entry.LifetimeCost, 2);
        json.WriteRounded("break_even", entry.BreakEven, 2);
    }
}
