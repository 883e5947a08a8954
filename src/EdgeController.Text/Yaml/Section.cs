using System.Globalization;

namespace EdgeController.Text.Yaml;

/// <summary>A mapping, which remembers the keys that were asked for. Letter case does not matter.</summary>
public sealed class Section
{
    private readonly YamlDocument _document;
    private readonly MapNode? _map;
    private readonly string _path;
    private readonly int _line;
    private readonly Dictionary<string, Field> _known = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(string Key, string Example)> _missing = [];

    internal Section(YamlDocument document, MapNode? map, string path, int line) =>
        (_document, _map, _path, _line) = (document, map, path, line);

    public Field this[string key]
    {
        get
        {
            if (_known.TryGetValue(key, out var known))
                return known;
            var (line, node) = _map is not null && _map.Entries.TryGetValue(key, out var entry) ? entry : (_line, null);
            return _known[key] = new Field(_document, node, key, _path.Length == 0 ? key : $"{_path}.{key}", line);
        }
    }

    /// <summary>All entries, where the keys are names that the user chose.</summary>
    public IReadOnlyList<Field> Entries => [.. (_map?.Entries.Keys.AsEnumerable() ?? []).Select(key => this[key])];

    public Field Required(string key, string example)
    {
        if (!this[key].IsPresent)
            _missing.Add((key, example));
        return this[key];
    }

    /// <summary>Rows of <c>number: number</c>, in rising order of their keys. Wrong ones are reported and left out.</summary>
    /// <param name="form">How a row is written, for the remedy.</param>
    public SortedDictionary<double, double> NumberTable(string form, (double Min, double Max) keys, (double Min, double Max) values)
    {
        var table = new SortedDictionary<double, double>();
        foreach (var row in Entries)
        {
            if (
                !row.IsPresent
                || !double.TryParse(row.Key, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var key)
                || !(key >= keys.Min && key <= keys.Max)
            )
            {
                row.Error(
                    $"The row {UserText.Quote(row.Key)} cannot be used",
                    $"Write each as '{form}', the first from {keys.Min} to {keys.Max}"
                );
            }
            else if (row.Number(values.Min, values.Max) is { } value && !table.TryAdd(key, value))
            {
                row.Error($"There are two rows for {key}", "Remove one");
            }
        }

        return table;
    }

    /// <summary>From now on the value <c>$name</c> reads as <paramref name="text"/>, anywhere in the file.</summary>
    public void Define(string name, string text) => _document.Variables[$"${name}"] = text;

    /// <summary>For a section whose kind is unknown, so that its keys cannot be judged.</summary>
    public void AcceptAllKeys() => _ = Entries;

    internal void ReportKeys()
    {
        var where = _path.Length == 0 ? "" : $" in {_path}";
        foreach (var (key, (line, _)) in _map?.Entries.Where(entry => !_known.ContainsKey(entry.Key)) ?? [])
        {
            _document.Findings.Error(
                new(_document.FileName, line, $"Unknown key {UserText.Quote(key)}{where}", UserText.Suggest(key, _known.Keys))
            );

            // One slip of the finger is one error.
            var meant = UserText.Closest(key, _known.Keys);
            _missing.RemoveAll(missing => missing.Key == meant);
        }

        foreach (var (key, example) in _missing)
        {
            _document.Findings.Error(
                new(_document.FileName, this[key].Line, $"'{key}' is missing{where}", $"Add it, such as '{key}: {example}'")
            );
        }
    }
}
