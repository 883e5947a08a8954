using System.Globalization;

namespace EdgeController.Text;

/// <summary>Words that came from a user or a device.</summary>
public static class UserText
{
    private const int LongestQuote = 80;

    /// <summary>Without the control characters that would forge a log line or steer a terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.Select(c =>
                char.GetUnicodeCategory(c) is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator
                    ? '\uFFFD'
                    : c
            )
        );

    /// <summary>A name as an identifier of ASCII letters, digits, - and _. One that had to change ends in a hash, so that two never meet.</summary>
    public static string Slug(string name)
    {
        var plain = string.Concat(name.Select(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' ? c : '_'));
        var hash = name.Aggregate(0x811C_9DC5u, (sum, c) => unchecked((sum ^ c) * 0x0100_0193));
        return plain == name && name != "" ? name : $"{plain}_{hash:x8}";
    }

    /// <summary>A cell that a spreadsheet takes as text, never as a formula.</summary>
    public static string CsvCell(string text) =>
        text.All(c => char.IsLetterOrDigit(c) || c is '_' or '.' or '-') && !text.StartsWith('-')
            ? text
            : $"\"{(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static string Quote(string text) => text.Length <= LongestQuote ? $"'{text}'" : $"'{text[..LongestQuote]}...'";

    /// <summary>"Did you mean ...?" when one choice is close, or else the list.</summary>
    public static string Suggest(string typed, IReadOnlyCollection<string> choices) =>
        Closest(typed, choices) is { } closest ? $"Did you mean '{closest}'?" : $"Use one of: {string.Join(", ", choices)}";

    internal static string? Closest(string typed, IEnumerable<string> choices)
    {
        typed = typed[..Math.Min(typed.Length, LongestQuote)].ToLowerInvariant();
        return choices
            .Select(choice => (choice, distance: Stem(choice) == Stem(typed) ? 1 : EditDistance(typed, choice.ToLowerInvariant())))
            .Where(candidate => candidate.distance <= Math.Max(2, typed.Length / 3))
            .OrderBy(candidate => candidate.distance)
            .Select(candidate => candidate.choice)
            .FirstOrDefault();
    }

    // The commonest slip is a missing or wrong unit: rating or rating_kw for rating_w.
    private static string Stem(string key) =>
        key.Split('_') is [_, .., "w" or "kw" or "wh" or "kwh" or "v" or "a" or "percent" or "ohm"] ? key[..key.LastIndexOf('_')] : key;

    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)));
        }

        return row[^1];
    }
}
