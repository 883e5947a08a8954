using System.Collections.Concurrent;
using EdgeController.Runtime.Hosting;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using Instant = NodaTime.Instant;

namespace EdgeController.Runtime.History;

/// <summary>Works the history on a thread of its own, so that a slow or failing disk holds up nobody. Without a usable file it goes on in memory.</summary>
internal sealed partial class HistoryKeeper : IDisposable
{
    private const int MostWaiting = 256;
    private const long MostBytesInMemory = 4_000_000;
    private const int Corrupt = 11,
        NotADatabase = 26;
    private static readonly TimeSpan PruneInterval = TimeSpan.FromHours(1);

    private readonly string? _path;
    private readonly HistorySettings _settings;
    private readonly ILogger _logger;
    private readonly BlockingCollection<Action<HistoryStore>> _jobs = new(MostWaiting);
    private readonly Task _worker;
    private readonly Dictionary<(string, string), Alarm> _openAlarms = [];
    private HistoryStore? _store;
    private bool _isOnDisk;
    private bool _hasReadEnergy;
    private double[] _sinceStartKwh = new double[Enum.GetValues<Counter>().Length];
    private volatile double[]? _earlierKwh;
    private volatile string? _problem;
    private Instant? _trustedNow;
    private long _pruneAtMs;

    /// <param name="path">Null to keep it in memory.</param>
    public HistoryKeeper(string? path, HistorySettings settings, IReadOnlyList<string> signals, ILogger logger)
    {
        (_path, _settings, Signals, _logger) = (path, settings, signals, logger);
        _worker = DedicatedThread.Run("history", Work);
    }

    public IReadOnlyList<string> Signals { get; }

    /// <summary>Why nothing reaches the disk, and the remedy; null while all is well.</summary>
    public string? Problem => _problem;

    /// <summary>Adds the energy of earlier runs. Null until that has been read, so that no counter ever jumps.</summary>
    public double[]? WithEarlier(double[] sinceStartKwh) =>
        _earlierKwh is { } earlier ? [.. earlier.Zip(sinceStartKwh, (a, b) => a + b)] : null;

    public void Note(Sample sample, double[] sinceStartKwh, bool isClockTrusted) =>
        Post(store =>
        {
            (_sinceStartKwh, _trustedNow) = (sinceStartKwh, isClockTrusted ? Instant.FromUnixTimeSeconds(sample.AtS) : null);
            store.Add(sample);
        });

    public void Note(Alarm alarm, Instant? clearedAt) =>
        Post(store =>
        {
            _ = clearedAt is null
                ? _openAlarms.TryAdd((alarm.Code, alarm.Subject), alarm)
                : _openAlarms.Remove((alarm.Code, alarm.Subject));
            store.Add(alarm, clearedAt);
        });

    public void Note(AuditEntry entry, Instant at) => Post(store => store.Add(entry, at));

    /// <exception cref="IOException">The history is busy or cannot be read.</exception>
    public Task<T> AskAsync<T>(Func<HistoryStore, T> query)
    {
        var answer = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Run(HistoryStore store)
        {
            try
            {
                answer.SetResult(query(store));
            }
            catch (Exception e)
            {
                // Only a fault of the file concerns anybody but the asker.
                answer.SetException(new IOException("The history cannot be read", e));
                if (e is SqliteException)
                    throw;
            }
        }

        // Queries leave room for what must be written.
        return _jobs.Count < MostWaiting / 2 && Post(Run) ? answer.Task : Task.FromException<T>(new IOException("The history is busy"));
    }

    public void Dispose()
    {
        _jobs.CompleteAdding();

        // A disk that hangs must not keep the process from ending.
        _worker.Wait(TimeSpan.FromSeconds(10));
    }

    private bool Post(Action<HistoryStore> job)
    {
        try
        {
            return _jobs.TryAdd(job);
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    private void Work()
    {
        OpenFile();
        _earlierKwh ??= _path is null ? new double[_sinceStartKwh.Length] : null;
        for (var batchMs = (long)_settings.Batch.TotalMilliseconds; !_jobs.IsCompleted;)
        {
            var endMs = Environment.TickCount64 + batchMs;
            while (endMs - Environment.TickCount64 is > 0 and var leftMs && _jobs.TryTake(out var job, (int)leftMs))
                Attempt(job);
            if (!_isOnDisk && _path is not null)
                OpenFile();
            Attempt(Commit);
        }

        _store?.Dispose();
    }

    private void Commit(HistoryStore store)
    {
        var prunes = _trustedNow is not null && Environment.TickCount64 >= _pruneAtMs;
        _pruneAtMs = prunes ? Environment.TickCount64 + (long)PruneInterval.TotalMilliseconds : _pruneAtMs;
        if (WithEarlier(_sinceStartKwh) is { } totalKwh)
            store.EnergyKwh = totalKwh;
        store.Commit(prunes ? _trustedNow : null);
        if (!_isOnDisk || _problem is null)
            return;
        _problem = null;
        Recovered();
    }

    private void Attempt(Action<HistoryStore> job)
    {
        try
        {
            job(_store ??= Begin(new HistoryStore(null, _settings with { MostBytes = MostBytesInMemory }, Signals)));
        }
        catch (Exception e)
        {
            _store?.Dispose();
            (_store, _isOnDisk) = (null, false);
            Fail(e);
        }
    }

    private void OpenFile()
    {
        try
        {
            if (_path is null)
                return;
            var file = new HistoryStore(_path, _settings, Signals);
            _store?.Dispose();
            (_store, _isOnDisk) = (file, true);
            Attempt(store => Begin(store));
            if (_isOnDisk && !_hasReadEnergy)
                Attempt(store => (_earlierKwh, _hasReadEnergy) = (store.EnergyKwh, true));
        }
        catch (Exception e)
        {
            Fail(e);
        }
    }

    /// <summary>A store that takes over is told of the alarms that stand.</summary>
    private HistoryStore Begin(HistoryStore store)
    {
        foreach (var alarm in _openAlarms.Values)
            store.Add(alarm, null);
        return store;
    }

    private void Fail(Exception e)
    {
        var remedy = e is NotSupportedException ? "upgrade EdgeController" : "free some space, or make the state folder writable";
        if (e is SqliteException { SqliteErrorCode: Corrupt or NotADatabase } && TrySetAside() is { } path)
            remedy = $"the damaged file is kept as {path}, and a new one is begun";
        if (_problem is null)
            CannotKeep(e.Message, remedy);
        _problem = $"the history cannot be written ({e.Message.TrimEnd('.').Replace(';', ',')}); {remedy}";
    }

    private string? TrySetAside()
    {
        try
        {
            var path = StateStore.SetAside(_path!);
            if (File.Exists(_path + "-wal"))
                File.Move(_path + "-wal", path + "-wal");
            return path;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    [LoggerMessage(18, LogLevel.Error, "The history cannot be written, and control goes on without it: {Cause} Remedy: {Remedy}")]
    private partial void CannotKeep(string cause, string remedy);

    [LoggerMessage(19, LogLevel.Information, "The history is being written again")]
    private partial void Recovered();
}
