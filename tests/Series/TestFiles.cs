using System.IO.Compression;
using System.Text;
using EdgeController.Series;
using EdgeController.Text;

namespace EdgeController.Tests.Series;

/// <summary>Data files in memory.</summary>
internal static class TestFiles
{
    private const string Spreadsheet = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static SeriesReading Read(string text, string column, SeriesHints? hints = null) =>
        Read(Encoding.UTF8.GetBytes(text), column, hints);

    public static SeriesReading Read(
        byte[] bytes,
        string column,
        SeriesHints? hints = null,
        int mostMegabytes = SeriesFile.MostMegabytes
    ) => SeriesFile.Read(TextSource.OfBytes("data", () => new MemoryStream(bytes), mostMegabytes), column, hints ?? new());

    public static string Refusal(string text, string column, SeriesHints? hints = null) =>
        Assert.Throws<InputException>(() => Read(text, column, hints)).Message;

    /// <summary>A value for each hour, from midnight of 13 June 2025.</summary>
    public static string Hourly<T>(string heading, IEnumerable<T> rows) =>
        string.Concat(rows.Select((row, hour) => $"{new DateTime(2025, 6, 13).AddHours(hour):s},{row}\n").Prepend($"time,{heading}\n"));

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(params IEnumerable<(string Name, string Content)> files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
                writer.Write(content);
            }
        }

        return packed.ToArray();
    }

    /// <summary>An xlsx file. A cell is a text, a number, a date or a time of day.</summary>
    public static byte[] Workbook(params IEnumerable<IEnumerable<object?[]>> sheets)
    {
        var rows = sheets.Select(sheet => string.Concat(sheet.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"))).ToList();
        string Each(Func<int, string> text) => string.Concat(Enumerable.Range(1, rows.Count).Select(text));
        return Zip([
            ("[Content_Types].xml", "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'/>"),
            (
                "xl/workbook.xml",
                $"<workbook xmlns='{Spreadsheet}' xmlns:r='{Relations}'>"
                    + $"<sheets>{Each(n => $"<sheet name='Sheet{n}' sheetId='{n}' r:id='s{n}'/>")}</sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + Each(n => $"<Relationship Id='s{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>")
                    + $"<Relationship Id='t' Type='{Relations}/styles' Target='styles.xml'/></Relationships>"
            ),
            (
                "xl/styles.xml",
                $"<styleSheet xmlns='{Spreadsheet}'><cellXfs><xf numFmtId='0'/>"
                    + "<xf numFmtId='22'/><xf numFmtId='20'/></cellXfs></styleSheet>"
            ),
            .. rows.Select(
                (sheet, i) =>
                    ($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet xmlns='{Spreadsheet}'><sheetData>{sheet}</sheetData></worksheet>")
            ),
        ]);
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "<c/>",
            string text => $"<c t='inlineStr'><is><t>{text}</t></is></c>",
            DateTime time => $"<c s='1'><v>{time.ToOADate()}</v></c>",
            TimeSpan time => $"<c s='2'><v>{time.TotalDays}</v></c>",
            _ => $"<c><v>{value}</v></c>",
        };
}
