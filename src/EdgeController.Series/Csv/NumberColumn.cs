using System.Globalization;
using System.Text.RegularExpressions;
using EdgeController.Text;

namespace EdgeController.Series.Csv;

internal static partial class NumberColumn
{
    /// <param name="isQuantity">Meters leave a cell blank where nothing flowed; a blank price is never zero.</param>
    /// <returns>Not a number where a reading is missing.</returns>
    public static double[] Read(RawRows rows, SeriesHints hints, bool isQuantity, Account account)
    {
        var mark = hints.DecimalMark ?? MarkOf(rows, account);
        var blank = (hints.Blanks ?? (isQuantity ? BlankMeaning.Zero : BlankMeaning.Missing)) == BlankMeaning.Zero ? 0 : double.NaN;
        return
        [
            .. rows.Items.Select(row =>
                row.Text == "" ? blank
                : Missing().IsMatch(row.Text) ? double.NaN
                : Parse(row.Text, mark)
                    ?? throw account.Fault(
                        row.Line,
                        $"{UserText.Quote(row.Text)} is not a number with a decimal {mark.ToString().ToLowerInvariant()}",
                        "Correct it, or leave the cell empty"
                    )
            ),
        ];
    }

    private static DecimalMark MarkOf(RawRows rows, Account account)
    {
        var withComma = rows.Items.Where(row => row.Text.Contains(',')).ToList();
        if (withComma.Count == 0)
            return HasDoubtfulPoints(rows) ? throw Ambiguous(rows.Items.Find(row => row.Text.Contains('.')), account) : DecimalMark.Point;
        if (!withComma.TrueForAll(row => CommaThousands().IsMatch(row.Text)))
        {
            account.Understood("The numbers have a decimal comma.");
            return DecimalMark.Comma;
        }

        // 4,020 alone may be four or four thousand. But a writer that keeps a last zero would not write its other values with no decimals at all.
        if (
            !rows.Items.Exists(row => row.Text.Contains('.'))
            && !(
                withComma.Exists(row => row.Text.EndsWith('0'))
                && rows.Items.Count(row => row.Text is [>= '1' and <= '9', ..] and { Length: <= 3 }) >= 10
            )
        )
        {
            throw Ambiguous(withComma[0], account);
        }

        account.Understood($"The comma in {UserText.Quote(withComma[0].Text)} parts thousands; if not, give --decimal comma.");
        return DecimalMark.Point;
    }

    /// <summary>1.250 beside 980.</summary>
    private static bool HasDoubtfulPoints(RawRows rows) =>
        rows.Items.Exists(row => row.Text.Contains('.'))
        && rows.Items.TrueForAll(row => !row.Text.Contains('.') || CommaThousands().IsMatch(row.Text.Replace('.', ',')))
        && rows.Items.Exists(row => row.Text is [>= '1' and <= '9', ..] and { Length: <= 3 });

    private static InputException Ambiguous((int Line, Stamp Stamp, string Text) row, Account account) =>
        account.Fault(
            row.Line,
            $"The mark in {UserText.Quote(row.Text)} may begin decimals or part thousands",
            "Name the decimal mark: --decimal comma or --decimal point"
        );

    private static double? Parse(string text, DecimalMark mark)
    {
        text = text.Replace('\u2212', '-').Replace(" ", "", StringComparison.Ordinal).Replace("'", "", StringComparison.Ordinal);
        text = mark == DecimalMark.Comma ? text.Replace(',', '\0').Replace('.', ',').Replace('\0', '.') : text;
        text = text.Contains(',') && CommaThousands().IsMatch(text) ? text.Replace(",", "", StringComparison.Ordinal) : text;
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) < 1e12
            ? value
            : null;
    }

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?$")]
    private static partial Regex CommaThousands();

    [GeneratedRegex("^(-+|nan|n/?a|n/e|#n/a|null|none|unknown|unavailable)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();
}
