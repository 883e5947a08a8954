using System.Globalization;
using EdgeController.Control;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.State;
using EdgeController.Sites;
using EdgeController.Text.Yaml;
using Microsoft.Extensions.Logging;

namespace EdgeController.Runtime.Recording;

/// <summary>Writes the recorder out a little after each new fault, within a budget that an SD card can bear.</summary>
public sealed partial class RecordingKeeper(Site site, FlightRecorder recorder, StateKeeper state, ILogger logger)
{
    private const int MostKept = 10;
    private const int MostPerDay = 20;
    private const string Suffix = ".json.gz";
    private static readonly TimeSpan Aftermath = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Apart = TimeSpan.FromMinutes(1);

    private readonly Queue<TimeSpan> _writtenAt = [];
    private readonly Queue<(TimeSpan At, ControlMemory Memory)> _memories = [];
    private (Site Site, long FromCycle) _settings = (site, 0);
    private TimeSpan _rememberAt;
    private Faults _faults;
    private (string Cause, TimeSpan DueAt)? _pending;

    /// <param name="cycleError">What a cycle last threw; such a cycle leaves no new snapshot.</param>
    public void Watch(SiteSnapshot snapshot, Exception? cycleError = null)
    {
        var (status, now) = (snapshot.Control, snapshot.At);
        Remember(snapshot);
        var faults =
            status.State == SiteState.Starting ? _faults : status.Faults | (cycleError is null ? Faults.None : Faults.StrategyFailed);
        while (_writtenAt.TryPeek(out var oldest) && now - oldest > TimeSpan.FromDays(1))
            _writtenAt.Dequeue();
        if ((faults & ~_faults) is not Faults.None and var fresh && _writtenAt.Count < MostPerDay)
        {
            _pending ??= (
                string.Join(", ", Enum.GetValues<Faults>().Where(fault => (fresh & fault) != 0).Select(Field.Word)),
                cycleError is not null ? now : now + (_writtenAt.Count > 0 && now - _writtenAt.Last() < Apart ? Apart : Aftermath)
            );
        }

        _faults = faults;
        if (_pending is not var (cause, dueAt) || (now < dueAt && !status.HasEnded) || state.Store is not { } store)
            return;
        _pending = null;
        _writtenAt.Enqueue(now);
        try
        {
            var path = Save(store, cause);
            Saved(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            NotSaved(e.Message);
        }
    }

    /// <summary>A recording holds one site file, so after a reload it begins with the cycles that ran on the new one.</summary>
    internal void Use(Site current) => _settings = ReferenceEquals(current, _settings.Site) ? _settings : (current, recorder.Count + 1);

    private static int NumberOf(string path) =>
        int.TryParse(Path.GetFileName(path)[..^Suffix.Length], CultureInfo.InvariantCulture, out var number) ? number : 0;

    // A replay needs the operating hours and the latch as they were at its first frame.
    private void Remember(SiteSnapshot snapshot)
    {
        if (snapshot.At < _rememberAt || state.Store is null)
            return;
        _rememberAt = snapshot.At + TimeSpan.FromSeconds(2);
        _memories.Enqueue((snapshot.At, state.MemoryIn(snapshot)));
        if (snapshot.At - _memories.Peek().At > FlightRecorder.Window)
            _memories.Dequeue();
    }

    // Files are numbered, because the clock may be wrong.
    private string Save(StateStore store, string cause)
    {
        var (frames, firstCycle) = recorder.Copy(_settings.FromCycle);
        string[] older =
        [
            .. Directory
                .CreateDirectory(store.RecordingsFolder)
                .GetFiles("*" + Suffix)
                .Select(file => file.FullName)
                .Where(file => NumberOf(file) > 0)
                .OrderBy(NumberOf),
        ];
        var (draft, path) = (
            store.DraftPaths[1],
            Path.Combine(store.RecordingsFolder, $"{older.Select(NumberOf).LastOrDefault() + 1:0000}{Suffix}")
        );
        var memory = firstCycle == 0 ? state.Memory : _memories.MinBy(kept => (kept.At - Frame.TimeOf(frames[0])).Duration()).Memory;
        new RecordingFile(cause, _settings.Site.File, site.Spec.Settings.Period, firstCycle, memory, frames).Write(draft);
        File.Move(draft, path);
        foreach (var old in older.SkipLast(MostKept - 1))
            File.Delete(old);
        return path;
    }

    [LoggerMessage(13, LogLevel.Information, "The cycles around the fault are in {Path}; see 'edgectl hil replay'")]
    private partial void Saved(string path);

    [LoggerMessage(14, LogLevel.Warning, "The recording of a fault cannot be written: {Cause}")]
    private partial void NotSaved(string cause);
}
