using EdgeController.Series.Csv;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Series;

/// <summary>Reads power from a CSV file with a heading row, a column of stamps at even steps, and no gaps.</summary>
public static class SeriesFile
{
    public const int MostMegabytes = 32;

    /// <param name="unit">Null to take it from the column's heading.</param>
    /// <param name="zone">Of stamps that carry no offset.</param>
    /// <exception cref="InputException">The file is not such a series, or is ambiguous.</exception>
    public static PowerSeries Read(TextFile file, string column, SeriesUnit? unit, DateTimeZone zone)
    {
        var table = ReadTable(file, column);
        var headed = SeriesUnits.InHeading(table.Heading[table.Column]);
        var timeline = Timeline.Read(table, zone);
        var values = NumberColumn.Read(table);
        if (timeline.IsNewestFirst)
            Array.Reverse(values);
        var wattsPerUnit = (headed ?? unit)?.WattsPerUnit(timeline.Step.TotalHours)
            ?? throw new InputException(file.Name, table.Heading.Line, $"Column {UserText.Quote(column)} does not state its unit", "Add --unit W, kW, Wh or kWh");
        if (unit is not null && headed is not null && unit != headed)
            throw new InputException(file.Name, table.Heading.Line, $"The heading {UserText.Quote(column)} names another unit than --unit", "Remove --unit, or correct the heading");
        return new PowerSeries(timeline.Start, timeline.Step, values).Times(wattsPerUnit);
    }

    private static CsvTable ReadTable(TextFile file, string column)
    {
        try
        {
            return CsvTable.Read(file, column);
        }
        catch (Exception e) when (e is NotSupportedException or InvalidDataException)
        {
            throw new InputException(file.Name, 0, "A row of this file has no end", "Close its open quotation mark");
        }
    }
}
