using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using EdgeController.Text;

namespace EdgeController.Series.Formats;

/// <summary>The tables of a web page, or of Excel's XML of 2003. Many portals give one of these under the name of an xls file.</summary>
internal sealed partial class MarkupTables(string fileName)
{
    private const int MostColumns = 2000;

    /// <summary>What a cell or a tag has beyond this is passed over.</summary>
    private const int LongestText = 1000;

    private readonly StringBuilder _text = new();
    private readonly List<string> _cells = [];
    private readonly List<bool> _areNumbers = [];

    /// <summary>By column: a cell of an earlier row that reaches down, and over how many more rows.</summary>
    private readonly Dictionary<int, (string Text, int Rows)> _reachingDown = [];
    private (int Columns, int Rows, bool IsNumber)? _openCell;
    private string _sheet = "";
    private int _lineOfRow;

    public static bool Begins(ReadOnlySpan<char> head) => head is ['<', ..] && Opening().IsMatch(head);

    public static DataFile Open(TextSource source) => new(source.Name, () => new MarkupTables(source.Name).Rows(source));

    private IEnumerable<Row> Rows(TextSource source)
    {
        using var reader = source.Open();
        var tag = new StringBuilder();
        var isInTag = false;
        var line = 1;
        for (int next; (next = reader.Read()) >= 0;)
        {
            line += next == '\n' ? 1 : 0;
            if (next == '<' || (next == '>' && isInTag))
            {
                isInTag = next == '<';
                if (!isInTag && TakeTag(tag.ToString(), line) is { } row)
                    yield return row;
                tag.Clear();
            }
            else if ((isInTag ? tag : _text) is { Length: < LongestText } into)
            {
                into.Append((char)next);
            }
        }

        if (_lineOfRow == 0)
        {
            throw new InputException(
                fileName,
                0,
                "This is a web page without a table",
                "Download the data again; the portal may have sent an error"
            );
        }
    }

    private HeldRow? TakeTag(string tag, int line)
    {
        var nameLength = tag.AsSpan().IndexOfAny(" \t\r\n");
        switch ((nameLength < 0 ? tag : tag[..nameLength]).TrimEnd('/').ToLowerInvariant().Replace("ss:", "", StringComparison.Ordinal))
        {
            case "tr" or "row" or "/tr" or "/row" or "/table":
                var row = CloseRow();
                _lineOfRow = line;
                return row;
            case "td" or "th" or "cell":
                OpenCell(tag);
                break;
            case "/td" or "/th" or "/cell":
                CloseCell();
                break;
            case "data" when _openCell is { } cell:
                _openCell = cell with { IsNumber = Attribute(tag, "Type") == "Number" };
                break;
            case "br":
                _text.Append(_text.Length < LongestText ? " " : "");
                break;
            case "worksheet":
                _sheet = WebUtility.HtmlDecode(Attribute(tag, "Name"));
                break;
        }

        return null;
    }

    private void OpenCell(string tag)
    {
        CloseCell();
        while (_cells.Count < Number(tag, "Index") - 1 || _reachingDown.ContainsKey(_cells.Count))
            AddCell(TextFromAbove(), isNumber: false);
        var columns = Math.Max(Number(tag, "colspan"), 1 + Number(tag, "MergeAcross"));
        var rows = Math.Max(Number(tag, "rowspan"), 1 + Number(tag, "MergeDown"));
        _openCell = (columns, rows, false);
        _text.Clear();
    }

    private void CloseCell()
    {
        if (_openCell is not var (columns, rows, isNumber))
            return;
        var text = WebUtility.HtmlDecode(_text.ToString()).Trim();
        for (var i = 0; i < columns; i++)
        {
            if (rows > 1)
                _reachingDown[_cells.Count] = (i == 0 ? text : "", rows - 1);
            AddCell(i == 0 ? text : "", isNumber);
        }

        _openCell = null;
    }

    private HeldRow? CloseRow()
    {
        CloseCell();
        if (_cells is [])
            return null;
        while (_reachingDown.ContainsKey(_cells.Count))
            AddCell(TextFromAbove(), isNumber: false);
        var row = new HeldRow(_lineOfRow, [.. _cells], _sheet, [.. _areNumbers]);
        _cells.Clear();
        _areNumbers.Clear();
        return row;
    }

    private string TextFromAbove()
    {
        if (!_reachingDown.Remove(_cells.Count, out var above))
            return "";
        if (above.Rows > 1)
            _reachingDown[_cells.Count] = (above.Text, above.Rows - 1);
        return above.Text;
    }

    private void AddCell(string text, bool isNumber)
    {
        if (_cells.Count == MostColumns)
            throw new InputException(fileName, _lineOfRow, $"This row has more than {MostColumns} cells", "Export fewer columns");
        _cells.Add(text);
        _areNumbers.Add(isNumber);
    }

    private static int Number(string tag, string name) =>
        ushort.TryParse(Attribute(tag, name), CultureInfo.InvariantCulture, out var number) ? number : 0;

    private static string Attribute(string tag, string name)
    {
        var start = tag.IndexOf($"{name}=", StringComparison.OrdinalIgnoreCase);
        var value = start < 0 ? "" : tag[(start + name.Length + 1)..];
        return value is ['"' or '\'', ..] ? value[1..].Split(value[0])[0] : value.Split(' ')[0];
    }

    /// <summary>The first tag that is no declaration and no comment.</summary>
    [GeneratedRegex(
        @"^(?><\?[^>]*>\s*|<!--.*?-->\s*)*<(!doctype\s+html|html|head|meta|style|body|div|table|(ss:)?Workbook)\b",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex Opening();
}
