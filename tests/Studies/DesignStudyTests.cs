using System.Text.Json;
using EdgeController.Studies.Design;

namespace EdgeController.Tests.Studies;

public sealed class DesignStudyTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_sizing_example_of_the_thesis_is_reproduced()
    {
        var json = (await Cli.RunAsync("study size --daily-kwh 1.92 --efficiency 1 --sun-hours 4.2 --json".Split(' '))).Json;
        Assert.Equal(
            [2.56, 6.14, 256, 571],
            "autonomy_days battery_kwh battery_ah pv_wp".Split(' ').Select(key => json.GetProperty(key).GetDouble()),
            (a, b) => Math.Abs(b / a - 1) < 0.003
        );
        Assert.Equal(1.895, new StandAloneSize(1.63, 4.2, 24, 0.86, 0.8).CorrectedKwh, 0.001);
    }

    [Fact]
    public async Task The_costs_are_the_sums_of_the_papers_rows_and_a_larger_battery_is_down_less()
    {
        var json = (await Cli.RunAsync("study", "voltage", "--json")).Json;
        Assert.Equal(
            [12_722.44, 6094.99, 6178.55, 7205.92],
            json.GetProperty("voltages").EnumerateArray().Select(level => level.GetProperty("cost").GetProperty("total").GetDouble())
        );
        var hours = json.GetProperty("by_battery_kwh").EnumerateArray().Select(size => size.GetProperty("down_hours").GetDouble()).ToList();
        Assert.Equal(hours.OrderDescending(), hours);
    }

    [Fact]
    public async Task One_load_measured_apart_gives_the_hand_calculation()
    {
        // 1,200 W of water heating for two hours at 24 V: 50 A in 0.327 milliohm, through one 3 kW grid converter.
        var level = (
            await VoltageAsync("time,heater_w\n2020-01-01 00:00,1200\n2020-01-01 01:00,1200\n", "--category", "water=heater_w")
        ).GetProperty("voltages")[0];
        var (losses, busW) = (level.GetProperty("without_battery"), 1200 + 0.8175);
        Assert.Equal(2 * 0.8175 / 1000, losses.GetProperty("wiring_kwh").GetDouble(), 0.0006);
        Assert.Equal(2 * (10.5 + 0.045 * busW + 0.03 * busW * busW / 3000) / 1000, losses.GetProperty("converter_kwh").GetDouble(), 0.0006);

        string Circuit(string name) =>
            string.Join(
                ' ',
                level
                    .GetProperty("circuits")
                    .EnumerateArray()
                    .First(c => c.GetProperty("name").GetString() == name)
                    .EnumerateObject()
                    .Skip(1)
                    .Select(p => p.Value)
            );
        Assert.Equal($"60 80 AWG 4 1 {24 / (0.0172 * 24 / 21.2):0}", Circuit("room-1"));
        Assert.Equal($"200 250 AWG 1/0 2 {24 / (2 * 0.005 / 10):0}", Circuit("battery"));
    }

    [Fact]
    public async Task A_round_trip_loses_19_percent_and_pv_is_sized_for_net_zero()
    {
        var json = await VoltageAsync(
            "time,heater_w,sun_w\n2020-01-01 00:00,0,4000\n2020-01-01 01:00,1000,0\n",
            "--category",
            "water=heater_w",
            "--pv",
            "sun_w"
        );
        Assert.Equal(0.25, json.GetProperty("pv_scale").GetDouble());
        var chargedW = 1000 - (7.2 + 12 + 0.01 * 1e6 / 3600);
        chargedW -= 0.026436 * Math.Pow(chargedW / 120, 2);
        Assert.Equal(
            0.19 * chargedW / 1000,
            json.GetProperty("voltages")[3].GetProperty("with_battery").GetProperty("chemical_kwh").GetDouble(),
            0.001
        );
    }

    [Theory]
    [InlineData("wire_price: 669.65", "wire_price: 1669.65", 0, "13722.44")]
    [InlineData("share_percent: 40", "share_percent: 50", 2, "add up to 110")]
    [InlineData("      hvac: {price: 232.3", "      hvca: {price: 232.3", 2, "Did you mean 'hvac'")]
    public async Task The_catalogue_can_be_copied_and_edited(string old, string replacement, int status, string words)
    {
        await Cli.RunAsync("init", "catalogue", _scratch["copy.yaml"]);
        var run = await Cli.RunAsync(
            "study",
            "voltage",
            "--catalogue",
            _scratch.Write("own.yaml", File.ReadAllText(_scratch["copy.yaml"]).Replace(old, replacement, StringComparison.Ordinal))
        );
        Assert.Equal(status, run.Status);
        Assert.Contains(words, run.Output + run.Error, StringComparison.Ordinal);
    }

    private async Task<JsonElement> VoltageAsync(string csv, params string[] flags) =>
        (await Cli.RunAsync(["study", "voltage", "--data", _scratch.Write("data.csv", csv), "--json", .. flags])).Json;
}
