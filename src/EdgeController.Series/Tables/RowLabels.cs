using EdgeController.Series.Formats;
using EdgeController.Text;

namespace EdgeController.Series.Tables;

/// <summary>
/// Finds rows of several things in one column, from the other cells of each row.
/// A tariff's name, a weekday or a quality flag takes turns along one series. The name of a sensor or a register runs beside another.
/// </summary>
internal sealed class RowLabels(Account account)
{
    private const int MostColumns = 64;
    private const int MostLabelsShown = 12;

    private readonly Dictionary<string, LabelColumn> _byHeading = [];
    private readonly LabelColumn _parts = new("");
    private readonly LabelColumn _stampHeadings = new("");
    private (int Column, LabelColumn Labels)[] _watched = [];
    private string _stampHeading = "";
    private long _lastAtS = long.MinValue;

    /// <summary>The rows are of several things, whatever their times look like together.</summary>
    public InputException? Mixture => Ask(labels => labels.AreSeveralThings);

    /// <summary>
    /// Each label has a block of rows, and the blocks cover the same time.
    /// They are one series only if they fit together.
    /// </summary>
    public InputException? Blocks => Ask(labels => labels.AreBlocksOverOneSpan);

    /// <summary>For two rows of one time with different values.</summary>
    public InputException? Clash => Ask(labels => labels.MayExplainClash);

    public void Begin(Table table)
    {
        _stampHeading = table.StampHeading;
        foreach (var heading in table.OtherColumns().Select(table.Heading.Text).TakeWhile(_ => _byHeading.Count < MostColumns))
            _byHeading.TryAdd(heading, new LabelColumn(heading));
        _watched =
        [
            .. table
                .OtherColumns()
                .DistinctBy(table.Heading.Text)
                .Where(column => _byHeading.ContainsKey(table.Heading.Text(column)))
                .Select(column => (column, _byHeading[table.Heading.Text(column)])),
        ];
    }

    /// <param name="title">Of the row's block. It tells blocks apart in a format that has no sheets.</param>
    public void Take(Row row, string title, long atS)
    {
        var sinceS = _lastAtS == long.MinValue ? long.MaxValue : atS - _lastAtS;
        _lastAtS = atS;
        _parts.Take(row.Part == "" ? title : row.Part, atS, sinceS, row.Line);
        _stampHeadings.Take(_stampHeading, atS, sinceS, row.Line);
        foreach (var (column, labels) in _watched)
        {
            if (labels.IsWatched)
                labels.Take(row[column], atS, sinceS, row.Line);
        }
    }

    private InputException? Ask(Func<LabelColumn, bool> isMixed)
    {
        if (_byHeading.Values.Append(_stampHeadings).Append(_parts).Where(isMixed).MaxBy(labels => labels.Clarity) is not { } column)
            return null;
        var choices = column
            .Choices.Take(MostLabelsShown)
            .Select(UserText.Quote)
            .Concat(column.Choices.Count() > MostLabelsShown ? ["another"] : []);
        return account.Fault(
            column.LineOfSecond,
            "Several quantities share this column, on rows of their own",
            $"Choose one with --where and the start of {string.Join(" or ", choices)}"
        );
    }
}
