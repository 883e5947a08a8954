namespace EdgeController.Tests.Series;

/// <summary>Files as their publishers saved them, with totals that were worked out apart from our code.</summary>
public class PublishedFileTests
{
    [Theory]
    [InlineData("opsd_residential3_15min.csv", "load", "--unit kWh --days 365", "total_kwh=5445.6 step_minutes=15")]
    [InlineData("opsd_residential3_15min.csv", "pv", "--unit kWh --days 365", "total_kwh=4424.2")]
    [InlineData("ausgrid_customer12.csv", "GC", "--unit kW", "total_kwh=5938.4 step_minutes=30")]
    [InlineData("ausgrid_customer12.csv", "GG", "--unit kW --zone Australia/Sydney", "total_kwh=1296.4 filled_steps=0")]
    [InlineData("aew_2019_B.csv", "Overall_Consumption_Calc_kW", "", "total_kwh=132396 peak_kw=70.5 steps=35040")]
    [InlineData("aew_2019_B.csv", "Generation_kW", "--zone Europe/Zurich", "total_kwh=201704 steps=35040")]
    [InlineData("Steel_industry_data.csv", "Usage_kWh", "", "total_kwh=959636.7 peak_kw=628.72 steps=35040")]
    [InlineData("entsoe_FI_2024_newformat.csv", "Day-ahead Price (EUR/MWh)", "", "rows=8784 steps=8784 negative_steps=725 mean=45.57")]
    [InlineData("exports/austria_meter_import_2023.csv", "Verbrauch (kWh)", "", "total_kwh=3518.3 steps=35040")]
    [InlineData("exports/austria_meter_import_2023.csv", "Verbrauch (kWh)", "--zone Europe/Vienna", "total_kwh=3518.3 steps=35040")]
    [InlineData("exports/sma_sunnyportal_week_dst.csv", "Total consumption [W]", "", "total_kwh=137.6 filled_steps=4")]
    [InlineData("exports/sma_sunnyportal_week_dst.csv", "PV generation [W]", "", "total_kwh=111.6")]
    [InlineData("exports/enphase_custom_report_hourly.csv", "Energy Consumed (Wh)", "--from 2023-01-01 --days 365", "total_kwh=5377.3")]
    [InlineData("exports/enphase_custom_report_hourly.csv", "Energy Produced (Wh)", "--from 2023-01-01 --days 365", "total_kwh=5781.8")]
    [InlineData("exports/homeassistant_history.csv", "state", "--unit kWh", "total_kwh=3862.02")]
    [InlineData("exports/fluvius_kwartiertotalen.csv", "Volume", "--where Afname", "total_kwh=18.19 steps=1924")]
    [InlineData("exports/nordpool_elspot_2017.csv", "DK1", "", "rows=8760 steps=8760 mean=30.08")]
    [InlineData("exports/pvwatts_8760_roofmount.csv", "AC System Output (W)", "", "total_kwh=5938.1 rows=8760")]
    public async Task Each_gives_its_known_figures_to_the_last_digit(string file, string column, string flags, string expected)
    {
        var json = (
            await Cli.RunAsync([
                "series",
                Repository.Reference($"data/{file}"),
                "--column",
                column,
                "--json",
                .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ])
        ).Json;
        Assert.All(expected.Split(' ').Select(pair => pair.Split('=')), pair =>
            Assert.Equal(
                pair[1],
                json.GetProperty(pair[0]).GetDouble().ToString($"F{pair[1].Split('.').ElementAtOrDefault(1)?.Length ?? 0}", null)
            )
        );
    }

    [Fact]
    public async Task Rows_of_two_quantities_name_the_flag_and_the_choice() =>
        Assert.Contains(
            "--where and the start of 'Afname Nacht' or 'Injectie Nacht'",
            (await Cli.RunAsync("series", Repository.Reference("data/exports/fluvius_kwartiertotalen.csv"), "--column", "Volume")).Error,
            StringComparison.Ordinal
        );
}
