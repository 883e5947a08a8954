using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;
using EdgeController.Sites;
using EdgeController.Text.Yaml;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace EdgeController.Runtime.History;

/// <summary>
/// The history's SQLite file. A batch is one open transaction: queries see it at once, and the disk only when it is committed.
/// One thread at a time may use it.
/// </summary>
internal sealed class HistoryStore : IDisposable
{
    private const int PageBytes = 4096;
    private const int MostEvents = 20_000;

    private readonly SqliteConnection _db;
    private readonly HistorySettings _settings;
    private readonly long[] _signalIds;
    private readonly SqliteCommand _insert;

    /// <param name="path">Null to keep it in memory.</param>
    /// <exception cref="SqliteException">It cannot be opened, or is damaged.</exception>
    /// <exception cref="NotSupportedException">A newer release wrote it.</exception>
    public HistoryStore(string? path, HistorySettings settings, IReadOnlyList<string> signals, IReadOnlyList<string>? migrations = null)
    {
        (_settings, migrations) = (settings, migrations ?? HistorySchema.Migrations);
        _db = new(
            new SqliteConnectionStringBuilder
            {
                DataSource = path ?? ":memory:",
                Pooling = false,
                DefaultTimeout = 1,
            }.ToString()
        );
        try
        {
            _db.Open();
            var version = (int)Scalar("PRAGMA user_version");
            if (version > migrations.Count)
                throw new NotSupportedException("a newer release wrote it, and it was left as it is");
            Run(
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 250; PRAGMA journal_size_limit = 1100000"
            );
            Run("PRAGMA cache_size = -512; PRAGMA temp_store = MEMORY; BEGIN IMMEDIATE");
            foreach (var (index, script) in migrations.Index().Skip(version))
                Run($"{script}; PRAGMA user_version = {index + 1}");
            _signalIds =
            [
                .. signals.Select(name =>
                    Scalar("INSERT INTO signals (name) VALUES ($0) ON CONFLICT DO UPDATE SET name = name RETURNING id", name)
                ),
            ];

            // What a kill left open ended no later than the last sample.
            Run(
                "UPDATE alarms SET cleared_s = max(at_s, coalesce((SELECT max(at_s) FROM samples WHERE step_s = $0), 0)) WHERE cleared_s IS NULL",
                Sampler.StepS
            );
            Commit(now: null);
        }
        catch
        {
            _db.Dispose();
            throw;
        }

        _insert = Prepare(
            """
            INSERT INTO samples VALUES ($0, $1, $2, 1, $3, $4, $5) ON CONFLICT DO UPDATE SET
                mean = round(mean + (excluded.mean - mean) / (count + 1.0)), count = count + 1, least = min(least, excluded.least), most = max(most, excluded.most)
            """,
            new object?[6]
        );
    }

    public double[] EnergyKwh
    {
        get =>
            [
                .. Enum.GetValues<Counter>()
                    .Select(counter =>
                        Query("SELECT kwh FROM energy WHERE counter = $0", row => row.GetDouble(0), Field.Word(counter)).Sum()
                    ),
            ];
        set
        {
            foreach (var counter in Enum.GetValues<Counter>())
                Run("INSERT OR REPLACE INTO energy VALUES ($0, $1)", Field.Word(counter), value[(int)counter]);
        }
    }

    private long UsedBytes => PageBytes * (Scalar("PRAGMA page_count") - Scalar("PRAGMA freelist_count"));

    public void Add(Sample sample)
    {
        foreach (var (stepS, _) in HistorySchema.Tiers)
        {
            for (var i = 0; i < _signalIds.Length; i++)
            {
                if (sample.Values[i] is not { Count: > 0 } value)
                    continue;
                ReadOnlySpan<object> row =
                [
                    stepS,
                    sample.AtS / stepS * stepS,
                    _signalIds[i],
                    Hundredths(value.Mean),
                    Hundredths(value.Least),
                    Hundredths(value.Most),
                ];
                for (var column = 0; column < row.Length; column++)
                    _insert.Parameters[column].Value = row[column];
                _insert.ExecuteNonQuery();
            }
        }
    }

    public void Add(Alarm alarm, Instant? clearedAt)
    {
        if (clearedAt is { } end)
        {
            Run(
                "UPDATE alarms SET cleared_s = $0 WHERE code = $1 AND subject = $2 AND cleared_s IS NULL",
                end.ToUnixTimeSeconds(),
                alarm.Code,
                alarm.Subject
            );
        }
        else
        {
            Run(
                "INSERT INTO alarms VALUES (NULL, $0, NULL, $1, $2, $3, $4, $5)",
                alarm.Since.ToUnixTimeSeconds(),
                alarm.Code,
                alarm.Subject,
                Field.Word(alarm.Severity),
                alarm.Cause,
                alarm.Remedy
            );
        }
    }

    public void Add(AuditEntry entry, Instant at) =>
        Run(
            "INSERT INTO audit VALUES (NULL, $0, $1, $2, $3, $4, $5)",
            at.ToUnixTimeSeconds(),
            entry.Source,
            Field.Word(entry.Command),
            entry.Arguments,
            Field.Word(entry.Result.Verdict),
            entry.Result.Message
        );

    /// <param name="now">Null where nothing should be dropped for its age.</param>
    public void Commit(Instant? now)
    {
        if (now?.ToUnixTimeSeconds() is { } nowS)
            DropOld(nowS);
        KeepSize();
        Run("COMMIT; BEGIN IMMEDIATE");
    }

    /// <param name="sql">Ours alone; users' text goes into <paramref name="values"/>, as $0, $1 and so on.</param>
    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var command = Prepare(sql, values);
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
            rows.Add(read(reader));
        return rows;
    }

    /// <summary>What has not been committed is dropped.</summary>
    public void Dispose()
    {
        _insert.Dispose();
        _db.Dispose();
    }

    private static long Hundredths(double value) => (long)Math.Round(100 * Math.Clamp(value, -1e12, 1e12));

    private void DropOld(long nowS)
    {
        var oldestS = nowS - (long)_settings.Retention.TotalSeconds;
        foreach (var (stepS, life) in HistorySchema.Tiers)
            Run("DELETE FROM samples WHERE step_s = $0 AND at_s < $1", stepS, Math.Max(oldestS, nowS - (long)life.TotalSeconds));
        Run("DELETE FROM alarms WHERE cleared_s < $0; DELETE FROM audit WHERE at_s < $0", oldestS);
    }

    // Each round drops the oldest part of the fullest tier. Freed pages are used again, so the file stops growing.
    private void KeepSize()
    {
        var events = Math.Min(MostEvents, _settings.MostBytes / 4000);
        Run(
            "DELETE FROM alarms WHERE id <= (SELECT max(id) FROM alarms) - $0; DELETE FROM audit WHERE id <= (SELECT max(id) FROM audit) - $0",
            events
        );
        for (var round = 0; round < 30 && UsedBytes > 0.9 * _settings.MostBytes; round++)
        {
            var (stepS, rows) = Query("SELECT step_s, count(*) FROM samples GROUP BY 1 ORDER BY 2 DESC LIMIT 1", row =>
                    (row.GetInt32(0), row.GetInt64(1))
                )
                .FirstOrDefault();
            Run(
                "DELETE FROM samples WHERE step_s = $0 AND at_s <= (SELECT at_s FROM samples WHERE step_s = $0 ORDER BY at_s LIMIT 1 OFFSET $1)",
                stepS,
                Math.Min(rows / 4, 50_000)
            );
        }
    }

    private void Run(string sql, params object?[] values)
    {
        using var command = Prepare(sql, values);
        command.ExecuteNonQuery();
    }

    private long Scalar(string sql, params object?[] values) => Query(sql, row => row.GetInt64(0), values)[0];

    private SqliteCommand Prepare(string sql, object?[] values)
    {
        var command = _db.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
            command.Parameters.AddWithValue($"${index}", value ?? DBNull.Value);
        return command;
    }
}
