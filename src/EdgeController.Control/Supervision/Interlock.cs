using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>The emergency stop and its latch, the contactors, the load relays and the heartbeat. It is no substitute for a hard-wired circuit.</summary>
internal sealed class Interlock(SiteSpec site, Faults latched)
{
    private readonly Contactor[] _contactors = [.. site.Io.Contactors.Select(spec => new Contactor(spec, site.Settings.Period))];
    private readonly Predicate<Contactor> _isClosed = c => c.IsClosed,
        _isOpen = c => c.IsOpen,
        _isClosing = c => c.IsClosing;
    private readonly RunawayWatch _runaway = new(site);
    private bool _wasResetPressed = true;
    private bool _isObserving;
    private bool _areLoadsHeldOff;

    public Faults Latched { get; private set; } = latched;

    public Faults Faults { get; private set; }

    /// <summary>In this cycle.</summary>
    public bool IsReset { get; private set; }

    public bool IsBatteryConnected => Array.TrueForAll(_contactors, _isClosed);

    public bool AreContactorsOpen => Array.TrueForAll(_contactors, _isOpen) || Latched != Faults.None;

    private bool IsSwitching => Array.Exists(_contactors, _isClosing);

    /// <summary>A contactor is closing, or is about to.</summary>
    public bool IsConnecting(Assessment now) =>
        IsSwitching || (Faults == Faults.None && now.Battery is not null && Array.Exists(_contactors, _isOpen));

    public void Observe(SiteImage image)
    {
        // Only a press counts, so a jammed button cannot hold the latch open.
        var isPressed = image.ResetButton.Value is { } level ? level != 0 : _wasResetPressed;
        IsReset = image.ResetRequested || (isPressed && !_wasResetPressed);
        if (IsReset)
            Latched = Faults.None;
        (_wasResetPressed, _isObserving) = (isPressed, image.Observing);

        // An input that has never been read stops the site but does not latch: nobody has pressed anything.
        var (circuit, isUnread) = (image.EmergencyCircuit, site.Io.HasEmergencyStop && image.EmergencyCircuit.Quality == Quality.Missing);
        if (site.Io.HasEmergencyStop && !isUnread && circuit.Value != 1)
            Latched |= Faults.EmergencyStop;
        Faults = Latched | (isUnread ? Faults.EmergencyStop | Faults.IoSilent : Faults.None);
        for (var i = 0; i < _contactors.Length; i++)
        {
            _contactors[i].Observe(image.ContactorFeedback[i].Value is { } feedback ? feedback != 0 : null, adopt: image.Observing);
            Faults |= image.ContactorFeedback[i].IsGood ? Faults.None : Faults.IoSilent;
        }
    }

    /// <param name="mustOpen">The converters have stopped, and the battery is to be disconnected.</param>
    public void Command(Assessment now, Supervisor supervisor, bool mustOpen, ulong shedLoads, SiteCommands commands)
    {
        commands.DrivesOutputs = !supervisor.IsListening || supervisor.IsEmergency;
        if (!commands.DrivesOutputs || supervisor.HasEnded || _isObserving)
            return;

        if (_contactors.Length > 0 && _runaway.HasRunAway(now))
            Latched |= Faults.Runaway;

        // Each closes after the one before it, and only onto a battery whose BMS is heard.
        var mayClose = now.Battery is not null && !supervisor.IsLeaving;
        for (var i = 0; i < _contactors.Length; i++)
        {
            var contactor = _contactors[i];
            Latched |= contactor.Step(
                stayClosed: !supervisor.IsEmergency && !mustOpen && Latched == Faults.None,
                mayClose,
                IsLinkCharged(now),
                now.Now
            );
            commands.Contactors[i] = (contactor.Coil, contactor.Precharge);
            mayClose &= contactor.IsClosed;
        }

        _areLoadsHeldOff = supervisor.IsEmergency || (_areLoadsHeldOff && IsSwitching);
        commands.LoadsOff = _areLoadsHeldOff ? ulong.MaxValue : shedLoads;
        commands.Heartbeat ^= supervisor.State is SiteState.Running or SiteState.Degraded or SiteState.Starting;
    }

    /// <summary>True also where nothing measures the link, which leaves the precharge time alone to decide.</summary>
    private static bool IsLinkCharged(Assessment now)
    {
        double? highestV = null;
        foreach (var module in now.GridConverters)
            highestV = module is { IsHeard: true, DcVoltageV: { } linkV } ? Math.Max(highestV ?? 0, linkV) : highestV;
        return !(highestV < 0.9 * now.Battery?.VoltageV);
    }
}
