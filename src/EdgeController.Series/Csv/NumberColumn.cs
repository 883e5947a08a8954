using System.Globalization;
using System.Text.RegularExpressions;
using EdgeController.Text;

namespace EdgeController.Series.Csv;

internal static partial class NumberColumn
{
    public static double[] Read(CsvTable table)
    {
        // A comma is the decimal mark if some value shows it beyond doubt; 4,020 alone could be four or four thousand.
        var withComma = table.Rows.Where(row => row[table.Column].Contains(',')).ToList();
        if (withComma.Count > 0 && withComma.TrueForAll(row => Thousands().IsMatch(row[table.Column])))
            throw Fault(table, withComma[0], "may have a decimal comma or a thousands separator", "Save the numbers with a decimal point and no thousands separator");
        return [.. table.Rows.Select(row => Parse(table, row, hasDecimalComma: withComma.Count > 0))];
    }

    private static double Parse(CsvTable table, CsvRow row, bool hasDecimalComma)
    {
        var text = row[table.Column];
        if (row.Cells.Skip(table.Heading.Cells.Length).Any(cell => cell != ""))
            throw new InputException(table.FileName, row.Line, "This row has more columns than the heading", "If its numbers have decimal commas, save the file with semicolons");
        if (hasDecimalComma && text.Contains('.'))
            throw Fault(table, row, "has a point, while other rows have a decimal comma", "Use one decimal mark and no thousands separator");
        return double.TryParse(text.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) < 1e12
            ? value
            : throw Fault(table, row, "is not a number", "Fill in the reading, as digits with no unit");
    }

    private static InputException Fault(CsvTable table, CsvRow row, string problem, string remedy) =>
        new(table.FileName, row.Line, $"{UserText.Quote(row[table.Column])} in column {UserText.Quote(table.Heading[table.Column])} {problem}", remedy);

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?$")]
    private static partial Regex Thousands();
}
