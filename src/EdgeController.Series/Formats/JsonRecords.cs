using System.Text.Json;
using EdgeController.Series.Cells;
using EdgeController.Text;

namespace EdgeController.Series.Formats;

/// <summary>
/// Each JSON array of records as a table, wherever it stands.
/// A record's keys are its columns, and a nested key is written <c>outer.inner</c>.
/// Words that stand before the array in the objects around it, such as a unit or a meter's name, are further columns.
/// </summary>
internal sealed class JsonRecords(string fileName)
{
    /// <summary>Of one record, and of all arrays together. Keys that are data, such as a key for each time, soon pass it.</summary>
    private const int MostKeys = 2000;

    private const int LongestText = 1000;

    private readonly Stack<Level> _levels = [];
    private readonly Dictionary<string, OrderedDictionary<string, int>> _columnsByPath = [];
    private (string Part, int Columns) _lastHeading;
    private int _keyCount;
    private int _recordCount;

    public static bool Begins(ReadOnlySpan<char> head)
    {
        while (head.StartsWith("//") && head.IndexOf('\n') is > 0 and var end)
            head = head[end..].TrimStart();
        return head is ['{', ..] || (head is ['[', .. var rest] && rest.TrimStart() is [] or ['{' or '[' or ']' or '"', ..]);
    }

    public static DataFile Open(TextSource source) => new(source.Name, () => new JsonRecords(source.Name).Rows(JsonTokens.Of(source)));

    private IEnumerable<Row> Rows(IEnumerable<JsonToken> tokens)
    {
        var key = "";
        foreach (var token in tokens)
        {
            switch (token.Type)
            {
                case JsonTokenType.PropertyName:
                    key = Shortened(token.Text);
                    break;
                case JsonTokenType.StartObject or JsonTokenType.StartArray:
                    Enter(token, key);
                    break;
                case JsonTokenType.EndObject or JsonTokenType.EndArray:
                    if (_levels.Pop() is { IsRecord: true, Fields.Count: > 1 } record)
                    {
                        foreach (var row in RowsOf(record))
                            yield return row;
                    }

                    break;
                default:
                    AddField(token, key);
                    break;
            }
        }

        if (_recordCount < 2 && _columnsByPath.Keys.All(path => path == ""))
        {
            throw new InputException(
                fileName,
                0,
                "This JSON holds no list of records",
                "Export a list in which each record has a time and a value"
            );
        }
    }

    private static string Shortened(string text) => text.Length > LongestText ? text[..LongestText] : text;

    private static string Joined(string outer, string key) => outer == "" ? key : $"{outer}.{key}";

    private void Enter(JsonToken token, string key)
    {
        var isArray = token.Type == JsonTokenType.StartArray;
        if (!_levels.TryPeek(out var outer))
        {
            _levels.Push(new Level(isArray, IsRecord: !isArray, token.Line, "", "", "", []));
        }
        else if (outer.IsArray)
        {
            outer.Items++;
            _levels.Push(new Level(isArray, IsRecord: true, token.Line, outer.Path, "", outer.Place, []) { Number = outer.Items });
        }
        else
        {
            var prefix = Joined(outer.Prefix, key);
            _levels.Push(
                new Level(isArray, IsRecord: false, token.Line, Joined(outer.Path, key), prefix, Joined(outer.Place, key), outer.Fields)
            );
        }
    }

    private void AddField(JsonToken token, string key)
    {
        // The values of an array that is itself a record are known by their positions. Other arrays of plain values are no records.
        if (!_levels.TryPeek(out var level) || level is { IsArray: true, IsRecord: false } || level.Fields.Count >= MostKeys)
            return;
        var name = level.IsArray ? Names.OfPosition(level.Fields.Count) : Joined(level.Prefix, key);
        level.Fields.Add((name, token with { Text = Shortened(token.Text) }));
    }

    private IEnumerable<Row> RowsOf(Level record)
    {
        _recordCount++;
        var fields = record.Fields;
        AddContext(fields);
        if (!_columnsByPath.TryGetValue(record.Path, out var columns))
            _columnsByPath[record.Path] = columns = [];
        foreach (var (key, _) in fields)
        {
            if (columns.TryAdd(key, columns.Count) && ++_keyCount > MostKeys)
            {
                throw new InputException(
                    fileName,
                    record.Line,
                    $"The JSON has more than {MostKeys} different keys",
                    "Export a plain list of records"
                );
            }
        }

        // A key that is new makes a new heading.
        if (_lastHeading != (record.Part, columns.Count))
            yield return new HeldRow(record.Line, [.. columns.Keys], record.Part);
        _lastHeading = (record.Part, columns.Count);

        var cells = new string[columns.Count];
        var areNumbers = new bool[columns.Count];
        Array.Fill(cells, "");
        foreach (var (key, value) in fields)
        {
            cells[columns[key]] = value.Text;
            areNumbers[columns[key]] = value.Type == JsonTokenType.Number;
        }

        yield return new HeldRow(record.Line, cells, record.Part, areNumbers);
    }

    private static bool HasOnlyTimeOfDay(List<(string Key, JsonToken Value)> fields) =>
        fields.TrueForAll(field => StampText.Parse(field.Value.Text) is null)
        && fields.Exists(field => field.Value.Text.Contains(':') && ClockText.Parse(field.Value.Text) is not null);

    private void AddContext(List<(string Key, JsonToken Value)> fields)
    {
        foreach (var level in _levels)
        {
            for (var i = 0; level.IsRecord && i < level.Fields.Count; i++)
            {
                var (key, value) = level.Fields[i];
                if (value.Type != JsonTokenType.String || fields.Exists(own => own.Key == key))
                    continue;

                // A date around the array is that of the export, unless the records have only a time of day.
                if (StampText.Parse(value.Text) is null || HasOnlyTimeOfDay(fields))
                    fields.Add((key, value));
            }
        }
    }

    /// <summary>An object or an array that is open.</summary>
    /// <param name="IsRecord">It is an item of an array, or the whole text.</param>
    /// <param name="Path">The keys that lead to it.</param>
    /// <param name="Prefix">The keys that lead to it from its record.</param>
    /// <param name="Part">The keys and positions that lead to it; for a record, to its array.</param>
    /// <param name="Fields">Of its record.</param>
    private sealed record Level(
        bool IsArray,
        bool IsRecord,
        int Line,
        string Path,
        string Prefix,
        string Part,
        List<(string Key, JsonToken Value)> Fields
    )
    {
        /// <summary>Its position in its array, from 1; zero if it is in none.</summary>
        public int Number { get; init; }

        public int Items { get; set; }

        public string Place => Number > 0 ? $"{Part}[{Number}]" : Part;
    }
}
