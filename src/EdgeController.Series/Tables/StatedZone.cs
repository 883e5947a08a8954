using System.Text.RegularExpressions;
using EdgeController.Series.Cells;
using NodaTime;

namespace EdgeController.Series.Tables;

/// <summary>What a file's title and headings say of its clock.</summary>
/// <param name="StandardOffsetS">Where there is only an offset. Such a clock may or may not change in summer.</param>
internal sealed partial record StatedZone(DateTimeZone? Zone, int? StandardOffsetS = null)
{
    public static StatedZone Of(Table table, IEnumerable<string> titles)
    {
        // A bare UTC counts only above the stamps themselves, since a title may give its own time of export in UTC.
        var zoneCells = table.OtherColumns().Where(column => Words.Zone().IsMatch(table.Heading[column]));
        var own = string.Join(
            ' ',
            [.. table.Stamps.Columns.SelectMany(table.TextsAbove), .. table.Sample.Take(1).SelectMany(row => zoneCells.Select(row.Text))]
        );
        if (Named(own) is { } named)
            return new(named);
        if (Universal().Match(own) is { Success: true } match && OffsetMinutes(match.Value) is { } minutes)
            return minutes == 0 ? new(DateTimeZone.Utc) : new(null, 60 * minutes);
        if (HasLocalTimeBeside(table))
            return new(DateTimeZone.Utc);
        var around = titles.Concat(table.Subheadings.Prepend(table.Heading).SelectMany(row => row.Cells));
        return new(around.Select(Named).FirstOrDefault(zone => zone is not null));
    }

    /// <summary>A zone that such a file names is that of the other column.</summary>
    private static bool HasLocalTimeBeside(Table table)
    {
        bool IsLocal(int column) => table.Heading[column].Contains("local", StringComparison.OrdinalIgnoreCase);
        return !table.Stamps.Columns.Any(IsLocal)
            && table.OtherColumns().Any(column => IsLocal(column) && table.Sample.Exists(row => StampText.Parse(row[column]) is not null));
    }

    private static short? OffsetMinutes(string text)
    {
        var at = new Cursor(text.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant());
        return ClockText.Offset(ref at);
    }

    private static DateTimeZone? Named(string text) =>
        ZoneName()
            .Matches(text)
            .Select(match => TimeZones.Find(match.Groups["central"].Success ? "CET" : match.Value))
            .FirstOrDefault(zone => zone is not null);

    [GeneratedRegex(
        @"(?<central>CET/CEST|MEZ/MESZ)|\b[a-z]{2,}(/[a-z][a-z0-9_+-]{1,30}){1,2}",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex ZoneName();

    [GeneratedRegex(@"(UTC|GMT|(?<![a-zA-Z])(?i:utc|gmt)|Utc)(?![a-z])(\s*[-+−]\s*[0-9]{1,2}(:?[0-9]{2})?)?", RegexOptions.ExplicitCapture)]
    private static partial Regex Universal();
}
