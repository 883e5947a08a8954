using System.CommandLine;
using System.Text.Json;
using EdgeController.Output;
using EdgeController.Reports;
using EdgeController.Sites;
using EdgeController.Studies;
using EdgeController.Studies.Bills;
using EdgeController.Studies.Energy;

namespace EdgeController.Commands.Studies;

/// <summary><c>study size</c> for a rack.</summary>
internal sealed class RackSizeOptions
{
    // Ours: the paper gives no costs. The won's rate is that of 2021.
    private const double PcsCost = 130,
        WonPerDollar = 1150;

    private static readonly Economy Usual = new();

    private readonly Option<double?> _cut = Options.Number("--cut-kw", "Rack: size for this cut alone.", 0, 1e6);
    private readonly Option<double?> _batteryCost = Options.Number(
        "--battery-cost",
        $"Rack: for a kWh. Default {Usual.BatteryCost}, or as many dollars in won.",
        0,
        1e9
    );
    private readonly Option<double?> _pcsCost = Options.Number("--pcs-cost", $"Rack: for a kW. Default {PcsCost}, likewise.", 0, 1e9);
    private readonly Option<double?> _years = Options.Number("--years", $"Rack: of its life. Default {Usual.Years}.", 1, 50);
    private readonly Option<double?> _discount = Options.Number(
        "--discount",
        $"Rack: the yearly rate, as a fraction. Default {Usual.Discount}.",
        0,
        0.5
    );
    private readonly TariffOption _tariff = new();

    public Option[] All => [_cut, _batteryCost, _pcsCost, _years, _discount, _tariff.Option];

    public (Report, Action<Utf8JsonWriter>) Run(ParseResult parsed, Site site, StudyData data)
    {
        site = _tariff.Apply(parsed, site);
        var perDollar = site.Planning?.Tariff.Currency == "KRW" ? WonPerDollar : 1;
        var economy = Usual with
        {
            BatteryCost = parsed.GetValue(_batteryCost) ?? Usual.BatteryCost * perDollar,
            Years = (int?)parsed.GetValue(_years) ?? Usual.Years,
            Discount = parsed.GetValue(_discount) ?? Usual.Discount,
        };
        var study = new RackSizeStudy(
            site,
            data.InQuarterHours(),
            economy,
            parsed.GetValue(_pcsCost) ?? PcsCost * perDollar,
            parsed.GetValue(_cut)
        );
        return (study.Report, json =>
        {
            StudyOptions.Write(json, data);
            json.WriteString("currency", study.Currency);
            json.WriteRounded("peak_kw", study.PeakKw, 3);
            json.WriteObjects("candidates", study.Sizes, size => Write(json, size));
            json.WriteObject("best", () => Write(json, study.Best));
        }
        );
    }

    private static void Write(Utf8JsonWriter json, RackSize size)
    {
        json.WriteString("method", size.Method);
        json.WriteRounded("cut_kw", size.CutKw, 3);
        json.WriteRounded("pcs_kw", size.PcsKw, 3);
        json.WriteRounded("battery_kwh", size.BatteryKwh, 3);
        json.WriteRounded("investment", size.Investment, 2);
        json.WriteRounded("saving_per_year", size.Saving, 2);
        json.WriteRounded("net_present_value", size.NetPresentValue, 2);
    }
}
