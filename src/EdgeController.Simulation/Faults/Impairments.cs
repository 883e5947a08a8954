using EdgeController.Simulation.Emulators;

namespace EdgeController.Simulation.Faults;

[Flags]
internal enum Impairment
{
    None = 0,

    /// <summary>Messages to or from it are lost.</summary>
    Unreachable = 1 << 0,

    /// <summary>It answers with values that are not the present ones.</summary>
    Misleading = 1 << 1,

    /// <summary>It does not do what it is told.</summary>
    Failed = 1 << 2,
}

/// <summary>What the injected faults do to each device. A fault counts until the site has had time to recover from it.</summary>
internal sealed class Impairments(EmulatedSite devices, TimeSpan recovery)
{
    private readonly Dictionary<Fault, TimeSpan> _lingering = [];
    private readonly Dictionary<string, Impairment> _ofDevices = [];
    private readonly Dictionary<string, TimeSpan> _struckAt = [];
    private int _activeCount;

    public IEnumerable<Fault> Lingering => _lingering.Keys;

    public bool AreNone => _ofDevices.Count == 0;

    /// <summary>When a fault last began or ended.</summary>
    public TimeSpan? ChangedAt { get; private set; }

    /// <summary>When any fault was last active.</summary>
    public TimeSpan? AnyActiveAt { get; private set; }

    public Impairment Of(string device) => AreNone ? Impairment.None : _ofDevices.GetValueOrDefault(device);

    public bool AnyIs(Impairment kind) => _ofDevices.Values.Any(impairment => impairment.HasFlag(kind));

    /// <summary>When a fault of any kind was last active on this device or on its wire.</summary>
    public TimeSpan? StruckAt(string device) => _struckAt.TryGetValue(device, out var at) ? at : null;

    /// <returns>Whether the lingering faults have changed.</returns>
    public bool Update(IReadOnlyList<Fault> active, TimeSpan now)
    {
        var hasChanged = false;
        for (var i = 0; i < active.Count; i++)
        {
            hasChanged |= !_lingering.ContainsKey(active[i]);
            _lingering[active[i]] = now + recovery;
            AnyActiveAt = now;
            foreach (var device in StruckBy(active[i]))
                _struckAt[device] = now;
        }

        ChangedAt = hasChanged || active.Count != _activeCount ? now : ChangedAt;
        _activeCount = active.Count;
        foreach (var (fault, until) in _lingering)
            hasChanged |= until < now && _lingering.Remove(fault);
        if (hasChanged)
            Classify();
        return hasChanged;
    }

    private string[] StruckBy(Fault fault) => fault.IsOnWire ? devices.NamesOnWireOf(fault.Target) : [fault.Target];

    private void Classify()
    {
        _ofDevices.Clear();
        foreach (var fault in _lingering.Keys.Where(fault => EffectOf(fault) != Impairment.None))
        {
            foreach (var device in StruckBy(fault))
                _ofDevices[device] = _ofDevices.GetValueOrDefault(device) | EffectOf(fault);
        }
    }

    private Impairment EffectOf(Fault fault) =>
        fault.Kind switch
        {
            FaultKind.Freeze or FaultKind.Reverse or FaultKind.Lag or FaultKind.Delay => Impairment.Misleading,
            FaultKind.Split => Impairment.None,
            <= FaultKind.Unplug => Impairment.Unreachable,
            FaultKind.Reboot when devices[fault.Target].Converter is null => Impairment.Unreachable,
            FaultKind.Reboot or FaultKind.IgnoreCommands or FaultKind.DeadTimeout => Impairment.Failed,
            FaultKind.UnderDeliver or FaultKind.OpenCable => Impairment.Failed,
            _ => Impairment.None,
        };
}
