using EdgeController.Control;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;
using EdgeController.Runtime.Plans;
using EdgeController.Sites;
using EdgeController.Text;
using Microsoft.Extensions.Logging;

namespace EdgeController.Runtime.State;

/// <summary>Owns a site while it is commanded, and decides when its memory is worth a write to the SD card. Control goes on without the disk.</summary>
public sealed partial class StateKeeper : IDisposable
{
    private static readonly TimeSpan HoursInterval = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan BurstStep = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    private readonly StateStore? _store;
    private readonly StateStore? _readable;
    private readonly IDisposable? _ownership;
    private readonly ILogger _logger;
    private ControlMemory _saved = ControlMemory.Blank;
    private TimeSpan _dueAt;
    private TimeSpan? _retryAt;

    /// <param name="folder">Null to remember nothing.</param>
    /// <param name="observeOnly">Read the memory, and neither own nor write it.</param>
    /// <exception cref="IOException">Another process commands the site.</exception>
    public StateKeeper(string? folder, Site site, bool observeOnly, ILogger logger)
    {
        _logger = logger;
        var store = _readable = folder is null ? null : new StateStore(folder, site.Name);
        if (store is null || observeOnly)
        {
            Memory = store?.Peek() ?? ControlMemory.Blank;
            return;
        }

        OwnedFolder = store;
        try
        {
            if ((_ownership = store.TryOwn()) is not null)
            {
                _saved = Memory = store.Load(site.Spec, out var setAsidePath);
                store.ClearResetRequest();
                _store = store;
                if (setAsidePath is not null)
                    SetAside(setAsidePath);
            }
        }
        catch (Exception e) when (IsDiskFault(e))
        {
            Memory = StateStore.Worst(site.Spec);
            CannotKeep(Problem = e.Message);
            return;
        }

        if (_ownership is null)
        {
            throw new IOException(
                $"Another edgectl is commanding '{site.Name}'. Stop it first, for instance with 'systemctl stop edgectl'"
            );
        }
    }

    /// <summary>As it was found at the start.</summary>
    public ControlMemory Memory { get; } = ControlMemory.Blank;

    /// <summary>Null unless the site is ours and its folder usable.</summary>
    internal StateStore? Store => _store;

    /// <summary>The site's folder, whether or not it is usable; null where nothing is to be written.</summary>
    internal StateStore? OwnedFolder { get; }

    /// <summary>Why the last write failed; null while all is well.</summary>
    internal string? Problem { get; private set; }

    /// <summary>False also when the folder is unusable, and so nothing stops a second process.</summary>
    public bool OwnsSite => _ownership is not null;

    public bool IsResetRequested => _store?.IsResetRequested == true;

    /// <summary>Saves at once when a latch changes, when a voltmeter has first been learned, or at the end; otherwise after 15 s of burst, or 5 minutes.</summary>
    public void Keep(SiteSnapshot snapshot, bool isUrgent = false)
    {
        var (status, now) = (snapshot.Control, snapshot.At);
        var isDue =
            now >= _dueAt
            || status.Latched != _saved.Latched
            || status.BurstUsed - _saved.BurstUsed >= BurstStep
            || snapshot.Devices.Any(device =>
                device.Converter?.VoltageOffsetV is not null && !_saved.VoltageOffsetsV.ContainsKey(device.Spec.Name)
            );
        if (_store is null || !(isUrgent || status.HasEnded || (isDue && !(now < _retryAt))))
            return;

        Attempt(now, () =>
        {
            var memory = MemoryIn(snapshot);
            _store.Save(memory);
            (_saved, _dueAt) = (memory, now + HoursInterval);
        });
    }

    /// <summary>Shows the operator what the reset achieved, and then that it is done.</summary>
    public void AnswerReset(SiteSnapshot snapshot)
    {
        Keep(snapshot, isUrgent: true);
        Attempt(snapshot.At, () => _store?.ClearResetRequest());
    }

    public void Dispose() => _ownership?.Dispose();

    /// <summary>Records of equipment that has left the site file are kept, in case it comes back.</summary>
    internal ControlMemory MemoryIn(SiteSnapshot snapshot)
    {
        var converters = _saved.Converters.ToDictionary();
        var wearCosts = _saved.WearCosts.ToDictionary();
        var offsetsV = _saved.VoltageOffsetsV.ToDictionary();
        foreach (var device in snapshot.Devices)
        {
            if (device.Converter is { } converter)
                converters[device.Spec.Name] = converter.Service;
            if (device.Converter?.VoltageOffsetV is { } offsetV)
                offsetsV[device.Spec.Name] = offsetV;
        }

        foreach (var (battery, state) in snapshot.Spec.Batteries.Zip(snapshot.Batteries))
            wearCosts[battery.Name] = state.WearCost;
        return new ControlMemory(snapshot.Control.Latched, snapshot.Control.BurstUsed, converters)
        {
            WearCosts = wearCosts,
            VoltageOffsetsV = offsetsV,
        };
    }

    /// <exception cref="InputException">A newer release wrote it.</exception>
    internal RecordFile LoadRecord() => Load(RecordFile.Read, store => store.RecordPath) ?? new();

    /// <returns>False if it should be tried again.</returns>
    internal bool SaveRecord(RecordFile record, TimeSpan now) => Attempt(now, () => _store?.Replace(_store.RecordPath, record.Write));

    /// <exception cref="InputException">A newer release wrote them.</exception>
    internal StandingOrders LoadOrders()
    {
        if (_readable is null || Load(StandingOrders.Read, store => store.OrdersPath) is not { } orders)
            SaveOrders(orders = _readable is null ? StandingOrders.None : StandingOrders.Worst, default);
        return orders;
    }

    /// <returns>False if it should be tried again.</returns>
    internal bool SaveOrders(StandingOrders orders, TimeSpan now) =>
        Attempt(now, () => _store?.Replace(_store.OrdersPath, orders.Write)) && Problem is null;

    /// <summary>A damaged file is moved out of harm's way.</summary>
    private T? Load<T>(Func<StateStore, T?> read, Func<StateStore, string> pathIn)
        where T : class
    {
        var found = _readable is null ? null : read(_readable);
        if (found is null && _store is not null)
            Attempt(default, () => FileSetAside(StateStore.SetAside(pathIn(_store))));
        return found;
    }

    private static bool IsDiskFault(Exception e) => e is IOException or UnauthorizedAccessException;

    private bool Attempt(TimeSpan now, Action write)
    {
        try
        {
            write();
            (_retryAt, Problem) = (null, _store is null ? Problem : null);
        }
        catch (Exception e) when (IsDiskFault(e))
        {
            if (_retryAt is null)
                CannotKeep(e.Message);
            (_retryAt, Problem) = (now + RetryInterval, e.Message);
        }

        return _retryAt is null;
    }

    [LoggerMessage(
        10,
        LogLevel.Error,
        "The saved state was damaged and is set aside as {Path}. Operating hours start again; any emergency stop counts as latched"
    )]
    private partial void SetAside(string path);

    [LoggerMessage(17, LogLevel.Error, "A damaged file is set aside as {Path}, and the service starts without it")]
    private partial void FileSetAside(string path);

    [LoggerMessage(11, LogLevel.Error, "The state cannot be kept, and control goes on without it: {Cause}")]
    private partial void CannotKeep(string cause);
}
