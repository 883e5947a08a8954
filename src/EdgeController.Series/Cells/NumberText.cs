using System.Globalization;
using System.Text.RegularExpressions;

namespace EdgeController.Series.Cells;

internal enum CellKind : byte
{
    Number,

    /// <summary>1.250, read as one and a quarter until the column shows its decimal mark.</summary>
    DoubtfulPoint,

    DoubtfulComma,
    Blank,

    /// <summary>The cell says that there is no reading.</summary>
    Missing,

    Text,
}

/// <param name="Mark">The decimal mark that its spelling proves.</param>
/// <param name="Unit">Written after the number.</param>
internal readonly record struct NumberText(CellKind Kind, double Value = double.NaN, DecimalMark? Mark = null, SeriesUnit? Unit = null)
{
    private const int LongestText = 64;

    /// <summary>A double holds so many digits exactly, and so their quotient by a power of ten is rounded rightly.</summary>
    private const int MostExactDigits = 15;

    private const double Largest = 1e12;
    private const int GroupDigits = 3;

    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, MostExactDigits + 1).Select(power => Math.Pow(10, power))];

    public bool IsNumber => Kind <= CellKind.DoubtfulComma;

    public static NumberText Parse(ReadOnlySpan<char> text) =>
        text.IsEmpty ? new(CellKind.Blank)
        : text.Length > LongestText ? new(CellKind.Text)
        : ParsePlain(text) ?? ParseDressed(text);

    /// <summary>Of a format that stores numbers as such.</summary>
    public static NumberText ParseStored(ReadOnlySpan<char> text) =>
        !text.IsEmpty && !text.Contains(',') && ParsePlain(text) is { IsNumber: true } plain ? new(CellKind.Number, plain.Value)
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) < Largest
            ? new(CellKind.Number, value)
        : Parse(text);

    /// <summary>Digits with at most one mark, which nearly all cells are.</summary>
    private static NumberText? ParsePlain(ReadOnlySpan<char> text)
    {
        var sign = text[0] == '-' ? -1 : 1;
        var digits = sign < 0 ? text[1..] : text;
        var markAt = -1;
        var whole = 0L;
        for (var i = 0; i < digits.Length; i++)
        {
            if (char.IsAsciiDigit(digits[i]))
                whole = unchecked(10 * whole + (digits[i] - '0'));
            else if (digits[i] is '.' or ',' && markAt < 0)
                markAt = i;
            else
                return null;
        }

        if (digits.Length - (markAt < 0 ? 0 : 1) is 0 or > MostExactDigits)
            return null;
        var decimals = markAt < 0 ? 0 : digits.Length - markAt - 1;
        var value = sign * whole / PowersOfTen[decimals];
        if (Math.Abs(value) >= Largest)
            return new(CellKind.Text);
        if (markAt < 0)
            return new(CellKind.Number, value);
        var isComma = digits[markAt] == ',';
        return decimals == GroupDigits && markAt is >= 1 and <= GroupDigits && digits[0] != '0'
            ? new(isComma ? CellKind.DoubtfulComma : CellKind.DoubtfulPoint, value)
            : new(CellKind.Number, value, isComma ? DecimalMark.Comma : DecimalMark.Point);
    }

    private static NumberText ParseDressed(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyInRange('0', '9'))
            return new(NumberPatterns.Missing().IsMatch(text) ? CellKind.Missing : CellKind.Text);
        var end = text.LastIndexOfAnyInRange('0', '9') + 1;
        var unit = end < text.Length ? SeriesUnits.Named(text[end..].Trim()) : null;

        // Spaces and apostrophes part thousands. Bookkeepers put a negative number in brackets, or its sign last.
        Span<char> bare = stackalloc char[LongestText + 1];
        var length = 0;
        var isGrouped = false;
        var body = (unit is null ? text : text[..end]).Trim("€$£¥₩ \u00A0");
        if (body is ['(', .., ')'] or [.., '-'])
        {
            bare[length++] = '-';
            body = body[0] == '(' ? body[1..^1] : body[..^1];
        }

        foreach (var c in body)
        {
            if (char.IsWhiteSpace(c) || c is '\'' or '’')
                isGrouped |= length > 0 && char.IsAsciiDigit(bare[length - 1]);
            else if (c is not ('€' or '$' or '£') && (c != '+' || length > 0))
                bare[length++] = c is '−' or '–' ? '-' : c;
        }

        var number = length == 0 ? new(CellKind.Text) : ParsePlain(bare[..length]) ?? ParseMarked(bare[..length]);
        return isGrouped && number.Kind is CellKind.DoubtfulComma or CellKind.DoubtfulPoint
            ? new(CellKind.Number, number.Value, null, unit)
            : number with
            {
                Unit = unit,
            };
    }

    /// <summary>With marks between thousands, an exponent, or very many digits.</summary>
    private static NumberText ParseMarked(Span<char> text)
    {
        var partsByPoint = text.Contains(',') ? text.LastIndexOf(',') > text.LastIndexOf('.') && text.Count(',') == 1 : text.Count('.') > 1;
        var hasMark = text.ContainsAny('.', ',');
        if (partsByPoint)
        {
            foreach (ref var c in text)
            {
                c = c switch
                {
                    '.' => ',',
                    ',' => '.',
                    _ => c,
                };
            }
        }

        var styles = text.Contains(',') && NumberPatterns.Thousands().IsMatch(text) ? NumberStyles.Number : NumberStyles.Float;
        return double.TryParse(text, styles, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) < Largest
            ? new(
                CellKind.Number,
                value,
                !hasMark ? null
                    : partsByPoint ? DecimalMark.Comma
                    : DecimalMark.Point
            )
            : new(CellKind.Text);
    }
}

internal static partial class NumberPatterns
{
    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?$")]
    public static partial Regex Thousands();

    [GeneratedRegex(
        @"^([-–—?*]+|nan|n[/.]?a\.?|n/e|#n/?[av]|#[a-z]+[!?]|null|\\N|none|unknown|undefined|unavailable|missing|no data)$",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex Missing();
}
