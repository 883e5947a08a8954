using static EdgeController.Tests.Series.TestFiles;

namespace EdgeController.Tests.Series;

/// <summary>A synthetic house that uses 0.5 kWh in each hour of two days, and makes 2 kWh in each of eight hours a day.</summary>
public sealed class GridMeterTests : IDisposable
{
    private static readonly double[] Pv = [.. Enumerable.Range(0, 48).Select(hour => hour % 24 is >= 8 and < 16 ? 2.0 : 0)];

    private readonly Scratch _scratch = new();

    public GridMeterTests()
    {
        static string Meter(double pv) =>
            $"{Math.Max(0, 0.5 - pv)},{Math.Max(0, pv - 0.5)},{pv},{0.5 - pv},{Math.Min(0, 0.5 - pv)},{0.4 + pv / 10}";
        static string Registers(double pv, int hour) =>
            $"{new DateTime(2025, 6, 13).AddHours(hour):s},in,{Math.Max(0, 0.5 - pv)}\n"
            + $"{new DateTime(2025, 6, 13).AddHours(hour):s},out,{Math.Max(0, pv - 0.5)}\n";
        _scratch.Write("all.csv", Hourly("in,out,pv,net,minus,load", Pv.Select(Meter)));
        _scratch.Write("rows.csv", string.Concat(Pv.Select(Registers).Prepend("time,register,value\n")));
        _scratch.Write("out.csv", Hourly("out (Wh)", Pv.Select(pv => 1000 * Math.Max(0, pv - 0.5))));
        WriteQuarters("pv.csv", "", 0);
        WriteQuarters("late.csv", "+02:00", 8);
    }

    [Theory]
    [InlineData("--data all.csv --import in --export out --pv pv")]
    [InlineData("--data all.csv --import 2 --export 3 --pv 4")]
    [InlineData("--data all.csv --import net --pv pv")]
    [InlineData("--data all.csv --import in+minus --pv pv")]
    [InlineData("--data all.csv --import in --export minus --pv pv")]
    [InlineData("--data all.csv --import in --export-data out.csv --export 2 --pv-data pv.csv --pv W")]
    [InlineData("--data rows.csv --import value --where in --export value --export-where out --pv-data pv.csv --pv W")]
    public async Task The_load_is_import_plus_PV_less_export(string flags)
    {
        var run = await StudyAsync(flags);
        Assert.DoesNotContain("warning", run.Error, StringComparison.Ordinal);
        Assert.Equal((24, 32), (run.Json.GetProperty("load_kwh").GetDouble(), run.Json.GetProperty("pv_kwh").GetDouble()));
    }

    [Theory]
    [InlineData("--data all.csv --load in --pv pv", 0, "looks like net import")]
    [InlineData("--data all.csv --load in", 0, "looks like net import")]
    [InlineData("--data all.csv --load net --pv pv", 0, "looks like net import")]
    [InlineData("--data all.csv --import in --pv pv", 0, "add --export")]
    [InlineData("--data all.csv --import in", 0, "seems to have PV")]
    [InlineData("--data all.csv --import in --export out --pv-data late.csv --pv W", 0, "More is exported than the PV gives")]
    [InlineData("--data all.csv --load load --pv-data late.csv --pv W", 0, "may not line up")]
    [InlineData("--data all.csv --import in --export out", 2, "Add --pv")]
    [InlineData("--data all.csv --load load --import in", 2, "either --load")]
    [InlineData("--data rows.csv --import value --where in --export value --pv-data pv.csv --pv W", 2, "--export-where")]
    [InlineData("--import in", 2, "Add --data")]
    public async Task What_does_not_add_up_is_named(string flags, int status, string words)
    {
        var run = await StudyAsync(flags);
        Assert.Equal(status, run.Status);
        Assert.Contains(words, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_true_load_is_not_doubted()
    {
        var run = await StudyAsync("--data all.csv --load load --pv pv");
        Assert.Equal((0, false), (run.Status, run.Error.Contains("warning", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_measured_site_gives_its_own_calculated_load()
    {
        var run = await Cli.RunAsync([
            "study",
            "year",
            "rack",
            "--json",
            "--data",
            Repository.Reference("data/aew_2019_B.csv"),
            .. "--import Grid_Supply_kW --export Grid_Feed-In_kW --pv Generation_kW".Split(' '),
        ]);
        Assert.Equal(132_396, run.Json.GetProperty("load_kwh").GetDouble(), 1.0);
    }

    public void Dispose() => _scratch.Dispose();

    private void WriteQuarters(string name, string offset, int laterHours) =>
        _scratch.Write(
            name,
            string.Concat(
                Enumerable
                    .Range(0, 4 * Pv.Length)
                    .Select(i =>
                        $"{new DateTime(2025, 6, 13).AddHours(laterHours + i / 4.0):s}{offset},{Pv[i / 4] * (i % 2 == 0 ? 500 : 1500)}\n"
                    )
                    .Prepend("time,W\n")
            )
        );

    private Task<Cli> StudyAsync(string flags) =>
        Cli.RunAsync([
            "study",
            "year",
            "house",
            "--unit",
            "kWh",
            "--json",
            .. flags.Split(' ').Select(word => word.EndsWith(".csv", StringComparison.Ordinal) ? _scratch[word] : word),
        ]);
}
