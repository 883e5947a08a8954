using EdgeController.Series.Cells;
using EdgeController.Series.Formats;
using EdgeController.Text;

namespace EdgeController.Series.Tables;

/// <summary>
/// The rows of a file that are no readings: titles, totals and footers.
/// One that may be a damaged reading is never passed over.
/// </summary>
internal sealed class OtherRows(Account account)
{
    private const int MostTitleCells = 200;
    private const int MostHeadingsKept = 60;
    private const int MostNamesShown = 30;

    private readonly List<HeldRow> _headings = [];
    private InputException? _suspect;
    private int _rowsOfPart;

    /// <summary>The texts since the last reading.</summary>
    public List<string> Titles { get; } = [];

    public static InputException NoStamp(Row row, int stampColumn, Account account) =>
        account.Fault(
            row.Line,
            $"{UserText.Quote(row[stampColumn].ToString())} is not a date and time",
            "Write it like 2016-06-01 12:15, or remove the row if it is no reading"
        );

    public void BeginPart()
    {
        _rowsOfPart = 0;
        _suspect = null;
        Titles.Clear();
    }

    /// <summary>Numbers without a stamp above a heading were a part of its title.</summary>
    public void TakeHeading() => _suspect = null;

    /// <exception cref="InputException">A number without a stamp stood between two readings.</exception>
    public void TakeReading()
    {
        if (_suspect is not null)
            throw _suspect;
        Titles.Clear();
    }

    /// <summary>A row under no heading of ours.</summary>
    public void TakeOutside(Row row)
    {
        if (++_rowsOfPart > MostTitleCells)
            return;
        var held = row.Hold();
        if (ColumnChoice.HasReading(held))
            return;
        KeepTitles(held);
        if (held.FilledCells > 1 && _headings.Count < MostHeadingsKept)
            _headings.Add(held);
    }

    /// <summary>A row without a stamp under our heading.</summary>
    /// <exception cref="InputException">It is a reading with a damaged stamp.</exception>
    public void TakeWithin(HeldRow row, Table table)
    {
        var stamp = table.Stamps.Columns.Select(row.Text).FirstOrDefault(text => text != "") ?? "";
        var value = NumberText.Parse(row[table.Column]);
        if (stamp == "" && value.Kind == CellKind.Blank)
        {
            // An empty row, or one of a longer table beside this one.
            return;
        }

        KeepTitles(row);
        if (row.Cells.Any(cell => Words.IsTotal(cell)))
        {
            account.Repaired("A row of totals was left out", row.Line);
            return;
        }

        if (stamp is [>= '0' and <= '9', ..] && value.IsNumber)
            throw NoStamp(Shown(row, table), 0, account);
        var isSubheading = table.Subheadings.Exists(subheading => subheading.Cells.SequenceEqual(row.Cells));
        if (value.IsNumber && !(isSubheading && stamp is [> '9', ..]))
            _suspect ??= NoStamp(Shown(row, table), 0, account);
        if (!isSubheading)
            account.Repaired("A row that is no reading was left out", row.Line);
    }

    public InputException NoSuchColumn(DataFile file, string name)
    {
        var widest = _headings.MaxBy(row => row.Cells.Count(cell => cell.Any(char.IsLetter) || cell.Contains(':')));
        if (widest is null)
        {
            return account.Fault(
                1,
                "The file has no heading row with columns",
                "Name the column by its position, such as 2; or save the file as CSV, with commas, semicolons or tabs between the columns"
            );
        }

        // A file with several tables, sheets or channels has the names of them all.
        var names = _headings.Where(row => 2 * row.FilledCells > widest.FilledCells).Prepend(widest).SelectMany(row => row.Cells);
        var remedy = UserText.Suggest(
            name,
            [.. names.Where(cell => cell.Any(char.IsLetter) || cell.Contains(':')).Distinct().Take(MostNamesShown)]
        );
        var encoding = file.CodePage is { } guess
            ? $" (the text was read as {Encodings.Describe(guess.Best)}; if that is wrong, give --encoding)"
            : "";
        return account.Fault(widest.Line, $"There is no column {UserText.Quote(name)}{encoding}", remedy);
    }

    private static HeldRow Shown(HeldRow row, Table table) =>
        new(row.Line, [string.Join(' ', table.Stamps.Columns.Distinct().Select(row.Text)).Trim()]);

    private void KeepTitles(HeldRow row) => Titles.AddRange(row.Cells.Where(cell => cell != "").Take(MostTitleCells - Titles.Count));
}
