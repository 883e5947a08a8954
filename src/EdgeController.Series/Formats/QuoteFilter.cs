using EdgeController.Text;

namespace EdgeController.Series.Formats;

/// <summary>
/// Stands before the CSV parser, which takes any quotation mark for the start of a quoted cell and would swallow the rows after it.
/// A mark within a plain cell, as in <c>12" fan</c>, becomes <see cref="Stray"/>. It also bounds the length of a row.
/// </summary>
internal sealed class QuoteFilter(TextReader inner, string fileName, char separator) : TextReader
{
    public const char Stray = '\u2033';

    /// <summary>A day at one-minute steps takes a twentieth of this.</summary>
    private const int LongestRow = 1 << 18;

    private State _state;
    private int _rowLength;
    private int _line = 1;
    private int _lineOfRow = 1;

    private enum State
    {
        CellStart,
        Plain,
        Quoted,
        AfterQuote,
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var text = buffer[..inner.Read(buffer)];
        if (text.IsEmpty && !buffer.IsEmpty && _state == State.Quoted)
            throw NoEnd();

        // Most files have no quotation marks, and their whole rows need no look at each character.
        var plainEnd = _state != State.Quoted && !text.Contains('"') ? text.LastIndexOfAny('\r', '\n') : -1;
        if (plainEnd > 0)
            _line += text[..plainEnd].Count('\n');
        foreach (ref var c in text[Math.Max(0, plainEnd)..])
            Take(ref c);
        return text.Length;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }

    private void Take(ref char c)
    {
        if (++_rowLength > LongestRow)
            throw NoEnd();
        if (c == '\n')
            _line++;
        if (c == '"')
        {
            c = _state == State.Plain ? Stray : c;
            _state = _state switch
            {
                State.Plain => State.Plain,
                State.Quoted => State.AfterQuote,
                _ => State.Quoted,
            };
        }
        else if (_state != State.Quoted)
        {
            TakeUnquoted(c);
        }
    }

    private void TakeUnquoted(char c)
    {
        if (c is '\n' or '\r')
        {
            _state = State.CellStart;
            _rowLength = 0;
            _lineOfRow = _line;
        }
        else if (c == separator)
        {
            _state = State.CellStart;
        }
        else if (c is not (' ' or '\uFEFF'))
        {
            _state = State.Plain;
        }
    }

    private InputException NoEnd() =>
        _state == State.Quoted
            ? new(fileName, _lineOfRow, "This row has no end", "Close its open quotation mark")
            : new(fileName, _lineOfRow, $"This row is longer than {LongestRow} characters", "Check that it is the right file");
}
