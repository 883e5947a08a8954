using EdgeController.Series.Csv;
using EdgeController.Series.Repair;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Series;

/// <summary>Reads one column of a meter's or a portal's export, by rules that know no vendor. Of each row it keeps only the stamp and the value.</summary>
public static class SeriesFile
{
    public const int MostMegabytes = 512;
    public const int MostRows = 6_000_000;

    /// <exception cref="InputException">The file is no such series, or is ambiguous.</exception>
    public static SeriesReading Read(TextSource file, string column, SeriesHints hints)
    {
        var account = new Account(file.Name);
        var table = CsvTable.Open(file, column);
        var rows = RawRows.Read(table, hints.Where, account);
        var unit = UnitOf(table, rows.StatedUnit, hints, account);
        var values = NumberColumn.Read(rows, hints, isQuantity: unit is not null, account);
        var samples = Timeline.Build(rows, values, hints with { Zone = hints.Zone ?? table.StatedZone ?? hints.UsualZone }, account);
        var (series, filled, measuredSum) = hints.KeepsGaps
            ? (HeldSteps.Of(samples, unit?.IsEnergy() == true, account), 0, double.NaN)
            : EvenSteps.Of(samples, unit, hints.Kind, account);
        var factor = unit?.WattsPerUnit(series.Step.TotalHours) ?? 1;
        return new SeriesReading(
            series.Times(factor),
            unit,
            samples.Items.Count,
            filled,
            measuredSum * factor,
            account.Understanding,
            account.Repairs
        )
        {
            Zone = hints.Zone ?? table.StatedZone ?? hints.UsualZone ?? DateTimeZone.Utc,
            Resolution = TimeSpan.FromSeconds(samples.StepS),
            HasYear = rows.Items[0].Stamp.Year != 0,
        };
    }

    private static SeriesUnit? UnitOf(CsvTable table, SeriesUnit? inRows, SeriesHints hints, Account account)
    {
        var (stated, given) = (SeriesUnits.In(table.Heading[table.Column]) ?? inRows, hints.Unit);
        if (given is not null && stated is not null && given != stated && !hints.UnitIsFallback)
        {
            throw account.Fault(
                table.Heading.Line,
                $"The file says {stated.Value.Symbol()}, and --unit says {given.Value.Symbol()}",
                "Remove --unit, or correct the file"
            );
        }

        account.Understood(
            (stated ?? given) is { } unit
                ? $"The values are in {unit.Symbol()}, as {(stated is null ? "--unit" : "the file")} says."
                : "The file states no unit of power or energy. If the column is one, give --unit."
        );
        return stated ?? given;
    }
}
