using System.Text;
using EdgeController.Text;
using static EdgeController.Tests.Series.TestFiles;

namespace EdgeController.Tests.Series;

/// <summary>Files that are broken, too large, or of another kind are called what they are.</summary>
public class FileLimitTests
{
    private const int TwoMegabytes = 2 << 20;

    private static readonly Dictionary<string, (Func<byte[]> Bytes, string Words)> Files = new()
    {
        ["broken JSON"] = (Text("[\n{\"time\": 1,\n\"kWh\" 2}]"), "data:3: This is not valid JSON"),
        ["JSON cut short"] = (Text("[{\"time\": \"2025-06-13\", \"kWh\": 2},"), "This is not valid JSON"),
        ["deep JSON"] = (Text(new string('[', 100)), "nested more than 16 deep"),
        ["long JSON value"] = (Text($"[\"{new string('a', TwoMegabytes / 4)}\"]"), "A JSON value is longer"),
        ["broken XML"] = (Text("<?xml version='1.0'?>\n<feed>\n<entry></feed>"), "data:3: This is not valid XML"),
        ["deep XML"] = (Text($"<?xml version='1.0'?>{string.Concat(Enumerable.Repeat("<a>", 100))}"), "nested more than 32 deep"),
        ["long XML text"] = (Text($"<?xml version='1.0'?><a>{new string('a', TwoMegabytes)}</a>"), "has a tag or text of more"),
        ["other XML"] = (Text("<?xml version='1.0'?><prices/>"), "no Green Button readings"),
        ["error page"] = (Text("<html>Not found</html>"), "a web page without a table"),
        ["NEM13"] = (Text("100,NEM13,200401011030,A,B\n250,1,11"), "NEM13"),
        ["short NEM12 day"] = (
            Text("100,NEM12,1,A,B\n200,1,E1,1,kWh,N1,1,kWh,30,\n300,20250101,1,2,A"),
            "data:3: This day does not have the 48"
        ),
        ["open quotation mark"] = (
            Text($"{Hourly("kWh", [1, 2])}\"2025-06-13T02:00:00,3\n2025-06-13T03:00:00,4"),
            "data:4: This row has no end"
        ),
        ["endless row"] = (Text(new string(',', TwoMegabytes)), "This row is longer than"),
        ["endless headings"] = (Text(string.Concat(Enumerable.Repeat("time,kWh\n", 50_001))), "more than 50000 times"),
        ["empty file"] = (Text("\r\n"), "The file is empty"),
        ["picture"] = (() => [0x89, 0x50, 0x4E, 0x47, 0, 0, 0, 13, 0, 0, 0, 0], "not a text file"),
        ["gzip past the limit"] = (() => Gzip(Rows()), "Unpacked, the file is larger than 1 MB"),
        ["gzip that hides its size"] = (() => [.. Gzip(Rows()), .. Gzip([])], "Unpacked, the file is larger than 1 MB"),
        ["gzip cut short"] = (() => Gzip(Rows()[..9000])[..^40], "copied whole|damaged"),
        ["zip past the limit"] = (() => Zip(("a.csv", new string('1', TwoMegabytes))), "Unpacked, the file is larger than 1 MB"),
        ["workbook past the limit"] = (
            () =>
                Workbook([
                    [
                        [new string('a', TwoMegabytes)],
                    ],
                ]),
            "Unpacked, the file is larger than 1 MB"
        ),
        ["zip of two files"] = (() => Zip(("a.csv", ""), ("b.csv", "")), "2 files \\('a.csv', 'b.csv'\\)"),
        ["zip of very many files"] = (() => Zip(Enumerable.Range(0, 5000).Select(i => ($"{i,250}", ""))), "thousands of files"),
        ["archive in an archive"] = (() => Gzip(Gzip([1])), "holds another archive"),
        ["zip cut short"] = (() => Zip(("a.csv", "time,kWh"))[..^30], "damaged"),
        ["damaged xls"] = (() => [0xD0, 0xCF, 0x11, 0xE0, .. new byte[600]], "no workbook, or it is damaged"),
    };

    public static TheoryData<string> Names => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_is_refused_with_its_cause(string name) =>
        Assert.Matches(Files[name].Words, Assert.Throws<InputException>(() => Read(Files[name].Bytes(), "kWh", mostMegabytes: 1)).Message);

    [Fact]
    public void An_entity_is_never_read()
    {
        using var scratch = new Scratch();
        var reading = "<IntervalReading><start>1749859200</start><value>&outside;</value></IntervalReading>";
        var text =
            $"<?xml version='1.0'?><!DOCTYPE feed [<!ENTITY outside SYSTEM 'file://{scratch.Write("value.txt", "500")}'>]>"
            + $"<feed>{reading}</feed>";
        Assert.Contains("entities are never read", Refusal(text, "value"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_by_its_size()
    {
        using var scratch = new Scratch();
        using (var file = File.Create(scratch["large.csv"]))
            file.SetLength(TwoMegabytes);
        Assert.Contains(
            "larger than 1 MB",
            Assert.Throws<InputException>(() => TextSource.At(scratch["large.csv"], 1)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_broken_problem_file_is_called_JSON()
    {
        using var scratch = new Scratch();
        var run = await Cli.RunAsync("plan", scratch.Write("p.json", "{\n\"load_kw\": [1, 2,\n\"buy_price\": [1, 2]\n}"));
        Assert.Contains("p.json:3: This is not valid JSON", run.Error, StringComparison.Ordinal);
    }

    private static Func<byte[]> Text(string text) => () => Encoding.UTF8.GetBytes(text);

    private static byte[] Rows() => Encoding.UTF8.GetBytes(Hourly("kWh", Enumerable.Range(0, 60_000).Select(hour => hour % 7)));
}
