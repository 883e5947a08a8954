using EdgeController.Series.Cells;

namespace EdgeController.Series.Repair;

/// <param name="AtS">Since 1970.</param>
/// <param name="Value">Not a number where the reading is missing.</param>
/// <param name="HasOffset">Its time is true already, and not that of a local clock.</param>
internal readonly record struct Reading(long AtS, double Value, int Line, CellKind Kind = CellKind.Number, bool HasOffset = false)
{
    public bool IsBlank => Kind == CellKind.Blank;

    /// <summary>The file gives a number here.</summary>
    public bool IsKnown => Kind <= CellKind.DoubtfulComma;
}

/// <summary>
/// A list of readings that takes 16 bytes for each, and that every repair changes in place. Ten years of minutes must fit a gateway.
/// All but the value is packed into one key, which sorts by time and then by line.
/// </summary>
internal sealed class Readings
{
    public const int MostLines = (1 << LineBits) - 1;

    private const int KindBits = 3;
    private const int FlagBits = KindBits + 1;
    private const int LineBits = 25;
    private const int TimeShift = LineBits + FlagBits;
    private const long LineMask = (long)MostLines << FlagBits;

    /// <summary>
    /// The list grows in few, large steps up to its limit, so that the arrays it leaves behind are small beside the
    /// last.
    /// </summary>
    private const int Growth = 8;

    private const int FirstCapacity = SeriesFile.MostRows / (Growth * Growth * Growth * Growth) + 1;

    private long[] _keys = [];
    private double[] _values = [];

    public int Count { get; private set; }

    public Span<double> Values => _values.AsSpan(0, Count);

    public Reading First => this[0];

    public Reading Last => this[Count - 1];

    public Reading this[int i]
    {
        get => new(AtS(i), _values[i], LineOf(i), KindOf(i), (_keys[i] & (1 << KindBits)) != 0);
        set
        {
            _keys[i] = value.AtS << TimeShift | (long)value.Line << FlagBits | (value.HasOffset ? 1L << KindBits : 0) | (long)value.Kind;
            _values[i] = value.Value;
        }
    }

    public long AtS(int i) => _keys[i] >> TimeShift;

    /// <summary>The time from the reading before.</summary>
    public long SinceS(int i) => AtS(i) - AtS(i - 1);

    public int LineOf(int i) => (int)((_keys[i] & LineMask) >> FlagBits);

    public CellKind KindOf(int i) => (CellKind)(_keys[i] & ((1 << KindBits) - 1));

    public void Move(int i, long byS) => _keys[i] += byS << TimeShift;

    public void Add(Reading reading)
    {
        if (Count == _keys.Length)
        {
            var capacity = Math.Clamp(Growth * Count, FirstCapacity, SeriesFile.MostRows);
            _keys = Grown(_keys, capacity);
            _values = Grown(_values, capacity);
        }

        this[Count++] = reading;
    }

    public void KeepFirst(int count) => Count = count;

    public void RemoveWhere(Func<int, bool> isRemoved)
    {
        var kept = 0;
        for (var i = 0; i < Count; i++)
        {
            if (isRemoved(i))
                continue;
            _keys[kept] = _keys[i];
            _values[kept++] = _values[i];
        }

        Count = kept;
    }

    public void Reverse()
    {
        _keys.AsSpan(0, Count).Reverse();
        Values.Reverse();
    }

    /// <param name="lastLineFirst">Among readings of one time, as suits a file that has its newest row first.</param>
    /// <returns>The line of the first reading that was out of order; zero if none was.</returns>
    public int Sort(bool lastLineFirst)
    {
        var first = 1;
        while (first < Count && SinceS(first) >= 0)
            first++;
        if (first >= Count)
            return 0;
        var line = LineOf(first);
        FlipLines(lastLineFirst);
        Array.Sort(_keys, _values, 0, Count);
        FlipLines(lastLineFirst);
        return line;
    }

    /// <summary>The line of the first reading at or after a time, or else of the last. The list must be sorted.</summary>
    public int LineNear(long atS)
    {
        var index = Array.BinarySearch(_keys, 0, Count, atS << TimeShift);
        return LineOf(Math.Min(index < 0 ? ~index : index, Count - 1));
    }

    /// <summary>
    /// Room for a series that begins with the values.
    /// It is their own array where that is long enough and not much longer.
    /// </summary>
    public Memory<double> ValuesWithRoom(int length)
    {
        if (length > _values.Length || _values.Length > Growth * (length + FirstCapacity))
            _values = Grown(_values, Math.Max(length, Count));
        return _values.AsMemory(0, length);
    }

    /// <summary>Memory that is not cleared costs nothing until it is written.</summary>
    private T[] Grown<T>(T[] array, int capacity)
    {
        var grown = GC.AllocateUninitializedArray<T>(capacity);
        array.AsSpan(0, Count).CopyTo(grown);
        return grown;
    }

    private void FlipLines(bool isWanted)
    {
        for (var i = 0; isWanted && i < Count; i++)
            _keys[i] ^= LineMask;
    }
}
