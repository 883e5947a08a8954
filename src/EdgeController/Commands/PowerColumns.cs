using EdgeController.Output;
using EdgeController.Series;
using EdgeController.Series.Household;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Commands;

internal sealed record PowerColumn(string Path, string Name, SeriesHints Hints);

/// <summary>Reads the columns of power that one study uses together, and tells the user how each was understood.</summary>
/// <param name="needsHours">Refuse data that does not show the course of a day.</param>
internal sealed class PowerColumns(Terminal terminal, bool needsHours)
{
    private static readonly TimeSpan LongestResolution = TimeSpan.FromHours(2);

    /// <summary>A pipe can be opened only once.</summary>
    private readonly Dictionary<string, TextSource> _files = [];
    private readonly List<(PowerColumn Column, bool KnowsZone, SignedEnergy Energy)> _read = [];

    /// <param name="isNetted">Its negative values are a flow the other way.</param>
    /// <exception cref="InputException">The column cannot be used.</exception>
    public SeriesReading Read(PowerColumn column, bool isNetted = false, bool isPv = false)
    {
        RefuseRepeat(column);
        if (!_files.TryGetValue(column.Path, out var file))
            _files[column.Path] = file = TextSource.At(column.Path, SeriesFile.MostMegabytes);
        var reading = SeriesFile.Read(file, column.Name, column.Hints);
        RefuseUnfit(column, reading);
        void Tell(string line) => terminal.Progress($"{column.Name}: {line}");
        reading.Understanding.Concat(reading.Repairs).ToList().ForEach(Tell);
        terminal.Warn(reading.Warnings.Select(warning => warning with { Message = $"{column.Name}: {warning.Message}" }));

        // Some loggers give a minus sign to all that flows one way. An inverter then shows its own use at night with a plus.
        var energy = SignedEnergy.Of(reading.Series);
        if (!isNetted && energy.IsMostlyNegative && (isPv || energy.PositiveKwh == 0))
        {
            energy = SignedEnergy.Of(reading.Series.ScaleInPlace(-1));
            Tell("The file writes this power with a minus sign, so the sign was turned.");
        }

        if (!isNetted && energy.NegativeSteps > 0)
            Tell($"{energy.NegativeSteps} negative steps count as zero.");
        WarnOfClocks(column, reading);
        _read.Add((column, reading.KnowsZone, energy));
        return reading;
    }

    /// <summary>Says how the load was worked out, and warns where the columns do not add up to one.</summary>
    public void ExplainBalance(PowerColumn import, PowerSeries load, DateTimeZone zone, bool hasExport, bool hasPv)
    {
        var energy = SignedEnergy.Of(load);
        terminal.Progress(
            $"The load is import{(hasPv ? " plus PV" : "")}{(hasExport ? " less export" : "")}: {energy.PositiveKwh:0.##} kWh."
        );
        if (energy.NegativeSteps > 0)
        {
            terminal.Progress(
                $"In {energy.NegativeSteps} steps it is negative, by {energy.NegativeKwh:0.##} kWh in all. They count as zero."
            );
        }

        if (energy.HasMuchNegative)
        {
            Warn(
                import,
                "More is exported than the PV gives, in many steps",
                hasPv
                    ? "Check that the columns have the right units and the same clock (--zone, "
                        + "--stamps), and that no battery feeds the grid"
                    : "Add --pv COLUMN"
            );
        }
        else if (hasPv && !hasExport && _read[0].Energy.NegativeSteps == 0)
        {
            Warn(import, "No export is given, so all of the PV counts as load", "If the house exports, add --export COLUMN");
        }
        else if (!hasPv && MeterBalance.IsIdleInSun(load, null, zone))
        {
            Warn(import, "The import is zero around noon, so the house seems to have PV, and its load is higher", "Add --export and --pv");
        }
    }

    private void RefuseRepeat(PowerColumn column)
    {
        // In a file with a row for each quantity, the columns differ only by their rows.
        if (
            _read.Exists(other =>
                (other.Column.Path, other.Column.Name) == (column.Path, column.Name)
                && other.Column.Hints.Filters.SequenceEqual(column.Hints.Filters)
            ) && column.Hints.Filters is not []
        )
        {
            throw new InputException(
                column.Path,
                0,
                $"The same rows of column {UserText.Quote(column.Name)} are given for two quantities",
                "Choose the rows of each with --where, --export-where and --pv-where"
            );
        }
    }

    private void RefuseUnfit(PowerColumn column, SeriesReading reading)
    {
        if (reading.Unit is null)
        {
            throw new InputException(
                column.Path,
                0,
                $"Column {UserText.Quote(column.Name)} does not state its unit",
                "Add --unit W, kW, Wh or kWh"
            );
        }

        if (needsHours && reading.Resolution > LongestResolution)
        {
            throw new InputException(
                column.Path,
                0,
                $"Readings {Durations.Format(reading.Resolution)} apart hide when load and sun meet",
                "Export hourly or finer values"
            );
        }
    }

    private void WarnOfClocks(PowerColumn column, SeriesReading reading)
    {
        if (_read is [var first, ..] && first.KnowsZone != reading.KnowsZone)
        {
            Warn(
                reading.KnowsZone ? first.Column : column,
                "This file names no time zone and the other file does, so their hours may not line up",
                "Add --zone, such as --zone Europe/Berlin"
            );
        }
    }

    private void Warn(PowerColumn column, string message, string remedy) => terminal.Warn([new(column.Path, 0, message, remedy)]);
}
