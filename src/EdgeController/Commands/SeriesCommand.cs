using System.CommandLine;
using System.Text.Json;
using EdgeController.Output;
using EdgeController.Series;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Commands;

internal static class SeriesCommand
{
    public static Command Create()
    {
        var (path, hints, span, json) = (
            new Argument<string>("FILE")
            {
                Description = "An export of a meter, an inverter or a market: CSV, xlsx, xls, JSON, Green Button or NEM12.",
            },
            new SeriesOptions(),
            new SpanOptions(),
            Options.Json()
        );
        var column = new Option<string>("--column")
        {
            HelpName = "HEADING",
            Description = "The column to read: its heading, its position from 1, or a sum such as A+B.",
            Required = true,
        };
        var command = new Command(
            "series",
            "Show how a data file is understood, and what had to be repaired.\n\nExample: edgectl series meter.csv --column load --unit kWh"
        )
        {
            path,
            column,
        };
        hints.All.Concat(span.All).Append(json).ToList().ForEach(command.Add);
        command.SetAction(parsed =>
        {
            var reading = SeriesFile.Read(
                TextSource.At(parsed.GetRequiredValue(path), SeriesFile.MostMegabytes),
                parsed.GetRequiredValue(column),
                hints.Read(parsed)
            );
            if (span.All.Any(option => parsed.GetResult(option) is not null))
            {
                var (from, until) = span.Within(
                    parsed,
                    parsed.GetRequiredValue(path),
                    reading.Series.Start,
                    reading.Series.End,
                    reading.Zone
                );
                var part = reading.Series.Between(from, until);
                reading = reading with { Series = part, Rows = part.Watts.Length, FilledSteps = 0, MeasuredSum = part.Sum };
            }

            parsed.Terminal(json).Warn(reading.Warnings);
            parsed.Terminal(json).Result(writer => Write(writer, reading), () => Lines(reading));
            return ExitStatus.Done;
        });
        return command;
    }

    private static void Write(Utf8JsonWriter json, SeriesReading reading)
    {
        var series = reading.Series;
        var values = series.Values;
        json.WriteNumber("rows", reading.Rows);
        json.WriteNumber("steps", series.Watts.Length);
        json.WriteNumber("step_minutes", series.Step.TotalMinutes);
        json.WriteString("start", series.Start.ToDateTimeUtc());
        json.WriteString("end", series.End.ToDateTimeUtc());
        json.WriteString("unit", reading.Unit?.Symbol());
        if (reading.MeasuredKwh is { } kwh)
        {
            json.WriteRounded("total_kwh", kwh, 4);
            json.WriteRounded("filled_kwh", series.TotalKwh - kwh, 4);
            json.WriteRounded("peak_kw", values.Max() / 1000, 4);
        }
        else
        {
            json.WriteRounded("mean", reading.Mean, 6);
        }

        json.WriteNumber("negative_steps", values.Count(value => value < 0));
        json.WriteNumber("filled_steps", reading.FilledSteps);
        json.WriteStrings("understood", reading.Understanding);
        json.WriteStrings("repairs", reading.Repairs);
        json.WriteDiagnostics("warnings", reading.Warnings);
    }

    private static string[] Lines(SeriesReading reading)
    {
        var series = reading.Series;
        var values = series.Values;
        string Clock(Instant time) => $"{time.InZone(reading.Zone):yyyy-MM-dd HH:mm}";
        string Filling(double kwh) => reading.FilledSteps > 0 ? $" Filling the gaps adds {series.TotalKwh - kwh:0.00} kWh." : "";
        return
        [
            $"{reading.Rows} rows give {series.Watts.Length} steps of {Durations.Format(series.Step.ToTimeSpan())}, "
                + $"from {Clock(series.Start)} to {Clock(series.End)} {reading.Zone.Id}.",
            reading.MeasuredKwh is { } kwh
                ? $"They hold {kwh:0.00} kWh, with a peak of {values.Max() / 1000:0.###} kW.{Filling(kwh)}"
                : $"Their mean is {reading.Mean:0.####}, from {values.Min():0.####} to {values.Max():0.####}; "
                    + $"{values.Count(value => value < 0)} are negative.",
            "",
            "Understood",
            .. reading.Understanding.Select(line => $"  {line}"),
            "",
            "Repaired",
            .. reading.Repairs.DefaultIfEmpty("Nothing.").Select(line => $"  {line}"),
        ];
    }
}
