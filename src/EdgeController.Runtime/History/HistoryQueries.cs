using EdgeController.Runtime.Monitoring;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace EdgeController.Runtime.History;

internal enum Statistic
{
    Mean,
    Min,
    Max,
}

/// <summary>Even steps from <paramref name="FromS"/>. A column is NaN where nothing was measured.</summary>
internal sealed record HistoryTable(long FromS, int StepS, int Rows, IReadOnlyList<(string Signal, float[] Values)> Columns);

internal sealed record PastAlarm(Alarm Alarm, Instant Cleared);

internal sealed record PastCommand(Instant At, string Source, string Command, string Arguments, string Outcome, string Message);

internal static class HistoryQueries
{
    public const int MostRows = 5000;

    private const int LongestStepS = 365 * 86_400;

    /// <summary>From the coarsest tier that has the step, or else from one that reaches back far enough.</summary>
    public static HistoryTable Samples(
        this HistoryStore store,
        IReadOnlyList<string> signals,
        Interval span,
        int mostRows,
        Statistic statistic
    )
    {
        var (fromS, untilS) = (span.Start.ToUnixTimeSeconds(), span.End.ToUnixTimeSeconds() + 1);
        var wantedS = Math.Clamp((untilS - fromS + mostRows - 1) / mostRows, Sampler.StepS, LongestStepS);
        long? Oldest(int stepS) =>
            store.Query(
                "SELECT min(at_s) FROM samples WHERE step_s = $0",
                row => row.IsDBNull(0) ? default(long?) : row.GetInt64(0),
                stepS
            )[0];
        var tiers = HistorySchema.Tiers.Select(tier => tier.StepS).ToList();
        var tierS = tiers
            .SkipWhile(stepS => stepS < tiers.Last(fits => fits <= wantedS))
            .First(stepS =>
                stepS == tiers[^1] || (Oldest(stepS) ?? long.MaxValue) <= Math.Max(fromS, Oldest(tiers[^1]) + tiers[^1] ?? long.MaxValue)
            );
        var step = (int)((wantedS + tierS - 1) / tierS * tierS);
        fromS -= fromS % step;
        var rows = (int)((untilS - fromS + step - 1) / step);

        var columns = signals.Select(signal => (Signal: signal, Values: Enumerable.Repeat(float.NaN, rows).ToArray())).ToList();
        var ids = store.Query("SELECT id, name FROM signals", row =>
            (Id: row.GetInt64(0), Column: columns.Find(column => column.Signal == row.GetString(1)).Values)
        );
        var (wanted, value) = (
            ids.Where(id => id.Column is not null).ToDictionary(),
            statistic switch
            {
                Statistic.Min => "min(least)",
                Statistic.Max => "max(most)",
                _ => "sum(mean * count) / sum(count)",
            }
        );

        // Fifty steps at a time, so that SQLite never has much to sort.
        for (var first = 0; first < rows; first += 50)
        {
            store.Query(
                $"SELECT (at_s - $1) / $3, signal, 0.01 * {value} FROM samples WHERE step_s = $0 AND at_s >= $4 AND at_s < $2 AND signal IN ({string.Join(',', wanted.Keys)}) GROUP BY 1, 2",
                row => wanted[row.GetInt64(1)][row.GetInt32(0)] = row.GetFloat(2),
                tierS,
                fromS,
                Math.Min(untilS, fromS + (first + 50L) * step),
                step,
                fromS + (long)first * step
            );
        }

        return new(fromS, step, rows, columns);
    }

    /// <summary>The newest first.</summary>
    public static List<PastAlarm> Alarms(this HistoryStore store, int count) =>
        store.Query(
            "SELECT at_s, cleared_s, code, subject, severity, cause, remedy FROM alarms WHERE cleared_s IS NOT NULL ORDER BY id DESC LIMIT $0",
            row => new PastAlarm(
                new(
                    row.GetString(2),
                    row.GetString(3),
                    Enum.Parse<Severity>(row.GetString(4), ignoreCase: true),
                    row.GetString(5),
                    row.GetString(6)
                )
                {
                    Since = Time(row, 0),
                },
                Time(row, 1)
            ),
            count
        );

    /// <summary>The newest first.</summary>
    public static List<PastCommand> Audit(this HistoryStore store, int count) =>
        store.Query(
            "SELECT at_s, source, command, arguments, outcome, message FROM audit ORDER BY id DESC LIMIT $0",
            row => new PastCommand(Time(row, 0), row.GetString(1), row.GetString(2), row.GetString(3), row.GetString(4), row.GetString(5)),
            count
        );

    private static Instant Time(SqliteDataReader row, int column) => Instant.FromUnixTimeSeconds(row.GetInt64(column));
}
