using EdgeController.Series.Cells;

namespace EdgeController.Series.Tables;

/// <summary>The different texts of one column, when each occurs, and how they take turns.</summary>
internal sealed class LabelColumn(string heading)
{
    /// <summary>A column with more different texts holds values or remarks.</summary>
    private const int MostLabels = 400;

    private const int LongestLabel = 200;

    private readonly Dictionary<string, Label> _labels = new(StringComparer.OrdinalIgnoreCase);
    private readonly bool _namesEntities = Words.Entity().IsMatch(heading);
    private readonly bool _namesThings = Words.Identity().IsMatch(heading);
    private Label? _last;
    private int _rows;
    private int _turns;
    private int _turnsAtOneTime;
    private int _turnsWithinAnHour;
    private int _turnsBack;
    private bool _hasNumbers;

    public bool IsWatched { get; private set; } = true;

    public int LineOfSecond { get; private set; }

    public IEnumerable<string> Choices => _labels.Keys.Select(label => _hasNumbers && heading != "" ? $"{heading}={label}" : label);

    /// <summary>Of several columns that would do, the one that tells most rows apart is offered.</summary>
    public (bool, bool, int, bool) Clarity => (_namesEntities, !_hasNumbers || _namesThings, _turnsAtOneTime, _namesThings);

    // More than a quarter of the rows is no flag that flickers, and more than half is a strict taking of turns.
    public bool AreSeveralThings =>
        (_namesEntities && _labels.Count > 1)
        || HasBothDirections
        || (Overlap && _namesThings && (!_hasNumbers || _turnsAtOneTime > 0 || _turns == _labels.Count - 1 || _turns > _rows / 2))
        || (Overlap && !_hasNumbers && (_turnsAtOneTime > _rows / 4 || (_turnsWithinAnHour > 0.9 * _rows && _rows > 2 * _labels.Count)));

    public bool AreBlocksOverOneSpan => Overlap && !_hasNumbers && _turns == _labels.Count - 1;

    public bool MayExplainClash => Overlap && (_turnsAtOneTime > _rows / 4 || (!_hasNumbers && _turnsAtOneTime > 0) || RepeatsSpans);

    /// <summary>Each day or month is given once for each label, so the time goes back at some turns and forward at the others.</summary>
    private bool RepeatsSpans => _turnsBack > _turns / _labels.Count / 2 && _turnsBack < _turns && (!_hasNumbers || _namesThings);

    /// <summary>A meter may give only one row for each time, and say there which way the energy went.</summary>
    private bool HasBothDirections =>
        IsWatched
        && _labels.Keys.Any(label => Words.FromGrid().IsMatch(label) && !Words.ToGrid().IsMatch(label))
        && _labels.Keys.Any(label => Words.ToGrid().IsMatch(label));

    /// <summary>Two labels share most of the shorter one's span.</summary>
    private bool Overlap =>
        IsWatched
        && _labels.Values.Any(one =>
            _labels.Values.Any(other =>
                one != other
                && one.LastS > one.FirstS
                && 2 * (Math.Min(one.LastS, other.LastS) - Math.Max(one.FirstS, other.FirstS)) > one.LastS - one.FirstS
            )
        );

    public void Take(ReadOnlySpan<char> text, long atS, long sinceS, int line)
    {
        if (text.IsEmpty || !IsWatched)
            return;
        _rows++;
        if (_last is null || !text.SequenceEqual(_last.Text))
        {
            if (Find(text, line) is not { } label)
            {
                IsWatched = false;
                return;
            }

            var isTurn = _last is not null && label != _last;
            _turns += isTurn ? 1 : 0;
            _turnsAtOneTime += isTurn && sinceS == 0 ? 1 : 0;
            _turnsWithinAnHour += isTurn && Math.Abs(sinceS) < Seconds.Hour ? 1 : 0;
            _turnsBack += isTurn && sinceS < 0 ? 1 : 0;
            _last = label;
        }

        _last.FirstS = Math.Min(_last.FirstS, atS);
        _last.LastS = Math.Max(_last.LastS, atS);
    }

    /// <returns>Null if the column turns out to hold no labels.</returns>
    private Label? Find(ReadOnlySpan<char> text, int line)
    {
        if (_labels.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var known))
            return known;
        var number = NumberText.Parse(text);
        var isValue =
            (number.IsNumber && (!double.IsInteger(number.Value) || SeriesUnits.In(heading) is not null))
            || StampText.Parse(text) is not null
            || (text.Contains(':') && ClockText.Parse(text) is not null);
        if (isValue || _labels.Count == MostLabels || text.Length > LongestLabel)
            return null;
        _hasNumbers |= number.IsNumber;
        LineOfSecond = _labels.Count == 1 ? line : LineOfSecond;
        var label = new Label(text.ToString());
        _labels[label.Text] = label;
        return label;
    }

    private sealed class Label(string text)
    {
        public string Text => text;

        public long FirstS { get; set; } = long.MaxValue;

        public long LastS { get; set; } = long.MinValue;
    }
}
