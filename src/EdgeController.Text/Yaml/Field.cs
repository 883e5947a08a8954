using System.Globalization;
using System.Text.Json;

namespace EdgeController.Text.Yaml;

/// <summary>One value in a file. Each reading gives null when the value is absent, or after reporting that it is wrong.</summary>
public sealed class Field
{
    private const int LongestName = 64;

    private readonly YamlDocument _document;
    private readonly Node? _node;
    private readonly string _path;
    private Section? _section;

    internal Field(YamlDocument document, Node? node, string key, string path, int line)
    {
        if (node is ScalarNode { Text: { } text } && document.Variables.TryGetValue(text, out var value))
            node = new ScalarNode(node.Line, value);
        (_document, _node, Key, _path, Line) = (document, node is ScalarNode { Text: null } ? null : node, key, path, line);
    }

    public string Key { get; }

    public int Line { get; }

    public bool IsPresent => _node is not null;

    internal Node? Node => _node;

    public bool IsSection => _node is MapNode;

    public bool IsList => _node is ListNode;

    /// <summary>How an enum's member is spelled in files and output: <c>dual-objective</c>.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public void Error(string message, string remedy) => _document.Findings.Error(At(message, remedy));

    public void Warn(string message, string remedy) => _document.Findings.Warn(At(message, remedy));

    public bool Is(string word) => _node is ScalarNode scalar && word.Equals(scalar.Text, StringComparison.OrdinalIgnoreCase);

    public string? Text()
    {
        if (_node is not (null or ScalarNode))
            Error($"{_path} must be a single value", "Write it on the line of its key");
        return (_node as ScalarNode)?.Text;
    }

    /// <summary>The key as a name, which may be any printable text: whoever shows it must escape it.</summary>
    public string KeyAsName() => CheckName(Key);

    public string? Name() => Text() is { } text ? CheckName(text) : null;

    public double? Number(double min = double.MinValue, double max = double.MaxValue)
    {
        if (Text() is not { } text)
            return null;
        if (ParseNumber(text) is not { } number)
        {
            return Reject<double>(
                text,
                "is not a number",
                text.Contains(',') ? "Write decimals with a point, and no thousands separator" : "Write digits only, with no unit"
            );
        }

        return number >= min && number <= max ? number : Reject<double>(text, "is out of range", $"Use {min} to {max}");
    }

    public int? WholeNumber(int min, int max) =>
        Number(min, max) switch
        {
            null => null,
            { } number when double.IsInteger(number) => (int)number,
            _ => Reject<int>(Text()!, "is not a whole number", $"Use {min} to {max}"),
        };

    public double? Percent(double min = 0, double max = 100) => Number(min, max) / 100;

    public bool? Flag() =>
        Text()?.ToLowerInvariant() switch
        {
            null => null,
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            var text => Reject<bool>(text, "is neither true nor false", "Write true or false"),
        };

    public TimeSpan? Duration(string min, string max)
    {
        if (Text() is not { } text)
            return null;
        if (Durations.Parse(text) is not { } duration)
            return Reject<TimeSpan>(text, "is not a duration", $"Write it with a unit, like {Durations.Examples}");
        return duration >= Durations.Parse(min) && duration <= Durations.Parse(max)
            ? duration
            : Reject<TimeSpan>(text, "is out of range", $"Use {min} to {max}");
    }

    public T? Choice<T>()
        where T : struct, Enum
    {
        if (Text() is not { } text)
            return null;
        var choices = Enum.GetValues<T>().ToDictionary(Word, StringComparer.OrdinalIgnoreCase);
        return choices.TryGetValue(text.Replace('_', '-'), out var choice)
            ? choice
            : Reject<T>(text, "is not known", UserText.Suggest(text, choices.Keys));
    }

    /// <summary>An absent section reads as an empty one.</summary>
    public Section Section()
    {
        if (_section is null && _node is not (null or MapNode))
            Error($"{_path} must hold settings", "Write them below it as indented 'key: value' lines");
        return _section ??= _document.Open(_node as MapNode, _path, Line);
    }

    /// <summary>A single value reads as a list of one.</summary>
    public IReadOnlyList<Field> List() =>
        _node switch
        {
            null => [],
            ListNode list => [.. list.Items.Select(item => new Field(_document, item, Key, _path, item.Line))],
            _ => [this],
        };

    private static double? ParseNumber(string text)
    {
        if (text.StartsWith("0x", StringComparison.OrdinalIgnoreCase))
            return ulong.TryParse(text.AsSpan(2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var bits) ? bits : null;
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;
    }

    private Diagnostic At(string message, string remedy) => new(_document.FileName, Line, message, remedy);

    private string CheckName(string name)
    {
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
            Error($"{UserText.Quote(name)} cannot be a name", $"Use up to {LongestName} characters, on one line");
        return name;
    }

    private T? Reject<T>(string text, string problem, string remedy)
        where T : struct
    {
        Error($"{_path}: {UserText.Quote(text)} {problem}", remedy);
        return null;
    }
}
