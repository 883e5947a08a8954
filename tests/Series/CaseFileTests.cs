using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace EdgeController.Tests.Series;

/// <summary>Each row of <c>Cases/cases.tsv</c>, run as its command.</summary>
public partial class CaseFileTests
{
    /// <summary>The files that are ambiguous, with the words of the question and the flags that answer it.</summary>
    private static readonly Dictionary<string, (string Question, string Old, string New)> Questions = new()
    {
        ["counter-few-rises.csv"] = ("--kind counter or --kind interval", "--column", "--kind counter --column"),
        ["same-heading-twice.csv"] = ("position: 2 or 5", "Usage", "5"),
    };

    public static string Folder { get; } = Path.Combine(Repository.Root, "tests", "Series", "Cases");

    public static TheoryData<string, string, string, string> Cases =>
        [
            .. File.ReadLines(Path.Combine(Folder, "cases.tsv"))
                .Skip(1)
                .Select(line => line.Split('\t'))
                .Select(cells => (cells[0], cells[1], cells[2], cells[3])),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Each_gives_its_right_value(string file, string command, string key, string expected)
    {
        if (Questions.TryGetValue(file, out var asked))
        {
            AssertRefused(await RunAsync(file, command), asked.Question);
            command = command.Replace(asked.Old, asked.New, StringComparison.Ordinal);
        }

        var run = await RunAsync(file, command);
        if (key == "refusal")
        {
            AssertRefused(run, expected);
            return;
        }

        Assert.True(run.Status == 0, run.Error);
        var value = run.Json.GetProperty(key);
        value = value.ValueKind == JsonValueKind.Array ? value[0] : value;
        if (value.ValueKind == JsonValueKind.String)
        {
            Assert.StartsWith(expected, value.GetString(), StringComparison.Ordinal);
            return;
        }

        // The table gives four digits at most.
        var right = double.Parse(expected, CultureInfo.InvariantCulture);
        Assert.Equal(right, value.GetDouble(), 0.001 * right);
    }

    [Theory]
    [InlineData("side-by-side.csv", "--column QUARTER --unit kWh", 24)]
    [InlineData("side-by-side.csv", "--column DAY --unit kWh --kind interval", 96 * 24)]
    [InlineData("vrm.csv", "--column \"Grid to consumers\"", 9.6)]
    [InlineData("same-heading-twice.csv", "--column 2", 24)]
    [InlineData("counter-flat.csv", "--column \"Import T1 kWh+Import T2 kWh\"", 9.5)]
    [InlineData("ha-two-entities.csv", "--column state --unit W --where sensor.house", 9.6)]
    [InlineData("kepco-cp949.csv", "--column 사용량(kWh) --encoding EUC-KR", 240)]
    [InlineData("kepco-cp949.csv", "--column 3", 240)]
    [InlineData("two-sheets.xls", "--column 사용량(kWh)", 48 * 1.234)]
    [InlineData("two-sheets.xls", "--column 3 --where \"3월 4일\"", 24 * 1.234)]
    public async Task Other_columns_and_flags_give_their_totals(string file, string flags, double kwh)
    {
        var run = await RunAsync(file, $"series FILE {flags}");
        Assert.True(run.Status == 0, run.Error);
        Assert.Equal(kwh, run.Json.GetProperty("total_kwh").GetDouble(), 1e-4);
    }

    [Fact]
    public async Task Both_entities_are_named() =>
        AssertRefused(
            await RunAsync("ha-two-entities-same-start.csv", "series FILE --column state --unit W"),
            "'sensor.house_power' or 'sensor.pv_power'"
        );

    [Theory]
    [InlineData("can0", 55)]
    [InlineData("can1", 5)]
    public async Task One_interface_of_a_log_can_be_chosen(string name, double socPercent)
    {
        var run = await RunAsync("two-buses.log", $"decode FILE --profile pylontech-lv --interface {name}");
        Assert.Equal(socPercent, run.Json.GetProperty("points").GetProperty("soc_percent").GetDouble());
    }

    private static void AssertRefused(Cli run, string words)
    {
        Assert.Equal(2, run.Status);
        Assert.Contains(words, run.Error.Replace(Folder, "", StringComparison.Ordinal).Split(": ", 3)[2], StringComparison.Ordinal);
    }

    private static Task<Cli> RunAsync(string file, string command)
    {
        var words = Word().Matches(command).Select(match => match.Value.Trim('"') is var word && word == "FILE" ? file : word);
        return Cli.RunAsync([
            .. words.Select(word => File.Exists(Path.Combine(Folder, word)) ? Path.Combine(Folder, word) : word),
            "--json",
        ]);
    }

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();
}
