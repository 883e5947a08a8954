using EdgeController.Series.Formats;

namespace EdgeController.Series.Cells;

/// <summary>Compares what a user typed with what a file says. Letter case, spaces and line breaks do not count.</summary>
internal static class Names
{
    /// <summary>The name of a column that has no heading.</summary>
    public static string OfPosition(int index) => $"column {index + 1}";

    public static bool AreSame(ReadOnlySpan<char> cell, ReadOnlySpan<char> typed) =>
        AfterStart(cell, typed, out var rest) && rest.IsWhiteSpace();

    public static bool Begins(ReadOnlySpan<char> cell, ReadOnlySpan<char> typed) => AfterStart(cell, typed, out _);

    private static bool AfterStart(ReadOnlySpan<char> cell, ReadOnlySpan<char> typed, out ReadOnlySpan<char> rest)
    {
        rest = cell;
        foreach (var wanted in typed)
        {
            if (char.IsWhiteSpace(wanted))
                continue;
            rest = rest.TrimStart();
            if (rest.IsEmpty || Plain(rest[0]) != Plain(wanted))
                return false;
            rest = rest[1..];
        }

        return true;
    }

    /// <summary>East Asian keyboards also have wide forms of the Latin letters, digits and brackets.</summary>
    public static string Narrowed(string text) =>
        text.AsSpan().ContainsAnyInRange('！', '～') ? string.Concat(text.Select(Narrowed)) : text;

    private static char Narrowed(char c) => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c;

    private static char Plain(char c) =>
        c switch
        {
            QuoteFilter.Stray or '“' or '”' => '"',
            '’' or '‘' => '\'',
            '–' or '—' => '-',
            _ => char.ToUpperInvariant(Narrowed(c)),
        };
}
