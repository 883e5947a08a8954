using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeController.Series.Csv;

/// <summary>Where a table keeps its time: in one cell, as a date beside a time, as a count since an epoch, or as month, day and hour apart.</summary>
/// <param name="IsStart">A second stamp stands beside it, so this one begins a span.</param>
internal sealed partial record StampColumns(Func<CsvRow, Stamp?> Read, int FirstColumn, bool IsStart = false)
{
    /// <returns>Null if this row has no stamp.</returns>
    public static StampColumns? Find(CsvRow heading, CsvRow row)
    {
        if (Array.FindIndex(row.Cells, cell => Stamp.Parse(cell) is not null) is not (>= 0 and var column))
            return Apart(heading, row) ?? Counted(heading, row);
        var hasEnd =
            row.Cells.Skip(column + 1).Any(cell => Stamp.Parse(cell) is not null) && Ending().IsMatch(string.Join(' ', heading.Cells));

        // A bare number beside a date is its hour only if the heading says so.
        var hasTime =
            Stamp.Parse(row[column])?.Seconds is null
            && Stamp.Parse($"{row[column]} {row[column + 1]}") is not null
            && (row[column + 1].AsSpan().ContainsAny(':', '-') || Temporal().IsMatch(heading[column + 1]));
        return new(
            hasTime ? other => Stamp.Parse($"{other[column]} {other[column + 1]}") : other => Stamp.Parse(other[column]),
            column,
            hasEnd
        );
    }

    private static StampColumns? Apart(CsvRow heading, CsvRow row)
    {
        int[] columns =
        [
            .. "year month day hour minute"
                .Split(' ')
                .Select(name => Array.FindIndex(heading.Cells, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase))),
        ];
        Stamp? Read(CsvRow other) => Array.ConvertAll(columns, column => column < 0 ? 0
                : int.TryParse(other[column], CultureInfo.InvariantCulture, out var number) ? number
                : -1) is [>= 0 and < 3000 and var year, >= 1 and <= 12 and var month, >= 1 and <= 31 and var day, >= 0 and <= 24 and var hour, >= 0 and < 60 and var minute] ? new Stamp((short)year, (byte)month, (byte)day, false, 3600 * hour + 60 * minute) : null;
        return Read(row) is null ? null : new(Read, columns[1]);
    }

    /// <summary>A spreadsheet's days since 1900, or Unix seconds or milliseconds.</summary>
    private static StampColumns? Counted(CsvRow heading, CsvRow row)
    {
        var column = Array.FindIndex(heading.Cells, Temporal().IsMatch);
        Stamp? Read(CsvRow other) =>
            double.TryParse(other[column].Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count)
                ? count switch
                {
                    > 30_000 and < 80_000 => Stamp.Of(DateTime.FromOADate(count).AddSeconds(0.5), null),
                    > 5e8 and < 5e9 => Stamp.Of(DateTime.UnixEpoch.AddSeconds(count), 0),
                    > 5e11 and < 5e12 => Stamp.Of(DateTime.UnixEpoch.AddMilliseconds(count), 0),
                    _ => null,
                }
                : null;
        return column < 0 || Read(row) is null ? null : new(Read, column);
    }

    [GeneratedRegex("time|date|hour|zeit|datum|stunde|heure|^ts$", RegexOptions.IgnoreCase)]
    private static partial Regex Temporal();

    [GeneratedRegex(@"(\b|_)(to|end|until|bis|ende|tot|fin)(\b|_)", RegexOptions.IgnoreCase)]
    private static partial Regex Ending();
}
