using System.Globalization;
using EdgeController.Text;

namespace EdgeController.Series.Formats;

/// <summary>
/// Australia's meter data file. A 200 record opens a channel, a 300 record holds one day of it, and 400 records give that day's quality.
/// Each channel becomes a table whose column is named by its suffix, such as E1 for import and B1 for export.
/// </summary>
internal static class Nem12
{
    private const int MinutesPerDay = 1440;
    private const int SniffedRows = 10;

    // Fields of a 200 record.
    private const int MeterPointField = 1;
    private const int SuffixField = 4;
    private const int UnitField = 7;
    private const int MinutesField = 8;

    // A 300 record has its date, then the values, then their quality.
    private const int FirstValueField = 2;

    /// <summary>The market keeps Eastern Standard Time all year, in every state.</summary>
    private const string MarketOffset = "+10:00";

    /// <summary>Some portals leave out the 100 record, and a spreadsheet may add a line above it.</summary>
    public static bool Begins(DataFile file)
    {
        var rows = file.Rows().Select(row => row.Hold()).Take(SniffedRows).Where(row => row.FilledCells > 0).ToList();
        return rows.Exists(row => row.Text(0) == "100" && row.Text(1).StartsWith("NEM1", StringComparison.OrdinalIgnoreCase))
            || rows.Zip(rows.Skip(1))
                .Any(pair => pair.First.Text(0) == "200" && pair.Second.Text(0) == "300" && Day(pair.Second) is not null);
    }

    public static DataFile Open(DataFile records) => new(records.Name, () => Rows(records)) { Kind = ValueKind.Interval };

    private static IEnumerable<Row> Rows(DataFile file)
    {
        using var records = new Lookahead(file.Rows());
        HeldRow? channel = null;
        while (records.Next()?.Hold() is { } record)
        {
            if (record.Text(0) == "250")
                throw new InputException(file.Name, record.Line, "This is NEM13, which has no intervals", "Ask for the NEM12 file");
            if (record.Text(0) == "200")
            {
                channel = record;
                yield return new HeldRow(record.Line, ["start", record.Text(SuffixField), "unit", "NMI"], PartOf(record));
            }
            else if (record.Text(0) == "300")
            {
                var qualities = records.Peek(next => next.Text(0) == "400");
                foreach (var row in ReadDay(file.Name, channel, record, qualities))
                    yield return row;
            }
        }
    }

    private static string PartOf(HeldRow channel) => $"{channel.Text(MeterPointField)} {channel.Text(SuffixField)}";

    private static IEnumerable<Row> ReadDay(string fileName, HeldRow? channel, HeldRow record, List<HeldRow> qualities)
    {
        if (channel is null || Whole(channel, MinutesField) is not (> 0 and var minutes) || MinutesPerDay % minutes != 0)
            throw Damaged(fileName, record, "No 200 record before this day states the length of its intervals");
        var day = Day(record) ?? throw Damaged(fileName, record, $"{UserText.Quote(record.Text(1))} is not a date like 20250614");
        var count = MinutesPerDay / minutes;
        var dayQuality = record.Text(FirstValueField + count);
        if (dayQuality is not ("" or [>= 'A', ..]) || record.Text(FirstValueField + count - 1) is "" or [>= 'A', ..])
            throw Damaged(fileName, record, $"This day does not have the {count} values that intervals of {minutes} minutes make");

        var part = PartOf(channel);
        bool[] areNumbers = [false, true];
        for (var i = 0; i < count; i++)
        {
            // Quality N means that there is no reading; its value is written as zero.
            var quality = qualities.Find(range => Whole(range, 1) <= i + 1 && i + 1 <= Whole(range, 2))?.Text(3) ?? dayQuality;
            var value = quality is ['N' or 'n', ..] ? "null" : record.Text(FirstValueField + i).Replace(',', '.');
            var start = $"{day.AddMinutes(i * minutes):s}{MarketOffset}";
            yield return new HeldRow(record.Line, [start, value, channel.Text(UnitField), channel.Text(MeterPointField)], part, areNumbers);
        }
    }

    private static int? Whole(HeldRow record, int field) =>
        int.TryParse(record.Text(field), CultureInfo.InvariantCulture, out var number) ? number : null;

    private static DateTime? Day(HeldRow record) =>
        DateTime.TryParseExact(record.Text(1), "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day : null;

    private static InputException Damaged(string fileName, HeldRow record, string cause) =>
        new(fileName, record.Line, cause, "Download the NEM12 file again");
}
