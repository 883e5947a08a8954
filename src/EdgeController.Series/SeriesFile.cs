using EdgeController.Series.Formats;
using EdgeController.Series.Tables;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Series;

/// <summary>
/// Reads one column of a meter's or a portal's export, by rules that know no vendor.
/// Of each row it keeps only the stamp and the value.
/// </summary>
public static class SeriesFile
{
    public const int MostMegabytes = 512;
    public const int MostRows = 6_000_000;

    /// <summary>Each is a pass over the file. Three phases with four tariffs make twelve.</summary>
    private const int MostTerms = 16;

    /// <param name="column">A heading, a position from 1, or a sum of these such as <c>A+B</c>.</param>
    /// <exception cref="InputException">The file is no such series, or is ambiguous.</exception>
    public static SeriesReading Read(TextSource file, string column, SeriesHints hints)
    {
        if (column.Count('+') >= MostTerms)
            throw new InputException(file.Name, 0, $"A sum has more than {MostTerms} columns", "Add some of them in a spreadsheet first");
        try
        {
            var data = DataFile.Open(
                file,
                [column, .. column.Split('+', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)],
                hints
            );
            var terms = ColumnChoice.Of(data, column);
            if (terms is [var only])
                return ColumnReader.Read(data, only, hints);

            // Each column is read and repaired alone, since one may be a counter that starts again while another does not.
            return terms
                .Select(term => Named(ColumnReader.Read(data, term, hints), term.Name))
                .Aggregate((sum, term) => Add(sum, term, file.Name));
        }
        catch (InvalidDataException)
        {
            throw new InputException(file.Name, 0, "The archive is damaged, or has a password", "Download it again, or unpack it yourself");
        }
    }

    private static SeriesReading Named(SeriesReading reading, string name) =>
        reading with
        {
            Understanding = [.. reading.Understanding.Select(line => $"{name}: {line}")],
            Repairs = [.. reading.Repairs.Select(line => $"{name}: {line}")],
            Warnings = [.. reading.Warnings.Select(warning => warning with { Message = $"{name}: {warning.Message}" })],
        };

    private static SeriesReading Add(SeriesReading first, SeriesReading second, string fileName)
    {
        if (
            first.Unit.HasValue != second.Unit.HasValue
            || (first.PriceUnit is { } price && second.PriceUnit is { } other && !price.IsLike(other))
        )
        {
            throw new InputException(
                fileName,
                0,
                "The columns of the sum do not state the same kind of unit",
                "Check their names, or add --unit"
            );
        }

        // Outside its span a meter has counted nothing, but a price is unknown.
        var one = first.Series;
        var two = second.Series;
        var from = first.Unit is null ? Instant.Max(one.Start, two.Start) : Instant.Min(one.Start, two.Start);
        var until = first.Unit is null ? Instant.Min(one.End, two.End) : Instant.Max(one.End, two.End);
        if (from >= until || (until - from) / Duration.Max(one.Step, two.Step) > MostRows)
            throw new InputException(fileName, 0, "The columns of the sum do not cover the same time", "Check their names");

        var sum = SeriesSum.Of(one, two, 1, from, until);
        double InSteps(double count, PowerSeries part) => count * (part.Step / sum.Step);
        var filled = (int)Math.Max(InSteps(first.FilledSteps, one), InSteps(second.FilledSteps, two));
        return first with
        {
            Series = sum,
            Rows = Math.Max(first.Rows, second.Rows),
            FilledSteps = first.Unit is null ? 0 : filled,
            MeasuredSum = first.Unit is null ? sum.Sum : InSteps(first.MeasuredSum, one) + InSteps(second.MeasuredSum, two),
            Understanding = [.. first.Understanding, .. second.Understanding],
            Repairs = [.. first.Repairs, .. second.Repairs],
            Warnings = [.. first.Warnings, .. second.Warnings],
            Resolution = first.Resolution > second.Resolution ? first.Resolution : second.Resolution,
            PriceUnit = first.PriceUnit ?? second.PriceUnit,
        };
    }
}
