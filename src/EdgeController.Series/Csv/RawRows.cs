using System.Text.RegularExpressions;
using EdgeController.Text;

namespace EdgeController.Series.Csv;

/// <summary>The stamp and the text of each reading. Rows of units, of totals and of repeated headings are left out.</summary>
internal sealed partial class RawRows
{
    private const int MostRowsAround = 20;

    public List<(int Line, Stamp Stamp, string Text)> Items { get; } = [];

    /// <summary>From a row of units, or from a cell beside the values.</summary>
    public SeriesUnit? StatedUnit { get; private set; }

    public bool AreStarts { get; private set; }

    /// <summary>What tells the first two rows of one stamp apart, as a hint for a filter.</summary>
    public string? Distinction { get; private set; }

    public static RawRows Read(CsvTable table, string? where, Account account)
    {
        var (rows, columns, unstamped, previous) = (new RawRows(), default(StampColumns), new List<CsvRow>(), default(CsvRow));
        foreach (var row in table.Rows())
        {
            columns ??= StampColumns.Find(table.Heading, row);
            if (columns?.Read(row) is not { } stamp)
            {
                if (row.Cells.SequenceEqual(table.Heading.Cells) || Array.Exists(row.Cells, Total().IsMatch))
                {
                    account.Repaired("A row of totals or headings was left out", row.Line);
                }
                else if (
                    columns is null
                    && row.Line <= table.Heading.Line + MostRowsAround
                    && !Array.Exists(row.Cells, cell => cell is [>= '0' and <= '9', ..])
                )
                {
                    rows.StatedUnit ??= SeriesUnits.In(row[table.Column]);
                }
                else
                {
                    unstamped.Add(row);
                }

                if (unstamped.Count > MostRowsAround)
                    throw NoStamp(unstamped[0], columns, account);
                continue;
            }

            if (unstamped.Count > 0)
                throw NoStamp(unstamped[0], columns, account);
            if (where is null || Array.Exists(row.Cells, cell => cell.StartsWith(where, StringComparison.OrdinalIgnoreCase)))
                rows.Add(table, row, stamp, previous, account);
            (previous, rows.AreStarts) = (row, rows.AreStarts || columns.IsStart || stamp.IsRange);
        }

        // What follows the readings is a footer, unless it looks like one more of them.
        if (
            unstamped.Find(row => columns is null || (row[columns.FirstColumn] is [>= '0' and <= '9', ..] && row[table.Column] != "")) is
            { } odd
        )
        {
            throw NoStamp(odd, columns, account);
        }

        unstamped.ForEach(row => account.Repaired("A row after the readings was left out", row.Line));
        return rows.Items.Count >= 2
            ? rows
            : throw account.Fault(
                table.Heading.Line,
                $"The file has fewer than two rows of data{(where is null ? "" : $" with {UserText.Quote(where)}")}",
                where is null ? "Export a longer span" : "Check --where"
            );
    }

    private static InputException NoStamp(CsvRow row, StampColumns? columns, Account account) =>
        account.Fault(
            row.Line,
            $"{UserText.Quote(row[columns?.FirstColumn ?? 0])} is not a date and time",
            "Write it like 2016-06-01 12:15, or remove the row if it is no reading"
        );

    [GeneratedRegex(@"^(grand )?(totals?|totaal|sum|summe|gesamt|average|mean)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Total();

    [GeneratedRegex("^(k|M)?Wh?$")]
    private static partial Regex BareUnit();

    private void Add(CsvTable table, CsvRow row, Stamp stamp, CsvRow? previous, Account account)
    {
        if (row.Cells.Skip(table.Heading.Cells.Length).Any(cell => cell != ""))
        {
            throw account.Fault(
                row.Line,
                "This row has more columns than the heading",
                "If its numbers have decimal commas, save the file with semicolons"
            );
        }

        if (Items.Count == SeriesFile.MostRows)
            throw account.Fault(row.Line, $"The file has more than {SeriesFile.MostRows} rows", "Export a shorter span, or longer steps");
        if (BareUnit().IsMatch(row[table.Column + 1]) && SeriesUnits.In(row[table.Column + 1]) is var unit && (StatedUnit ??= unit) != unit)
        {
            throw account.Fault(
                row.Line,
                $"The unit changes to {row[table.Column + 1]} here",
                "Choose the rows of one quantity with --where"
            );
        }

        if (Distinction is null && Items is [.., var last] && last.Stamp == stamp)
        {
            Distinction = previous!
                .Cells.Zip(row.Cells)
                .Where(pair => pair.First != pair.Second && pair.First.Any(char.IsLetter))
                .Select(pair => $"{UserText.Quote(pair.First)} or {UserText.Quote(pair.Second)}")
                .FirstOrDefault();
        }

        Items.Add((row.Line, stamp, row[table.Column]));
    }
}
