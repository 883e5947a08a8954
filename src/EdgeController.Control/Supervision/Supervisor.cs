using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>The site's state machine.</summary>
internal sealed class Supervisor(ControlSettings settings)
{
    private const Faults Unheard = Faults.ConverterSilent | Faults.BmsSilent | Faults.MeterSilent | Faults.IoSilent | Faults.SensorSilent;
    private static readonly TimeSpan StrategyRetry = TimeSpan.FromSeconds(10);

    private readonly TimeSpan _patience = TimeSpan.FromSeconds(5) + 3 * settings.Period;
    private TimeSpan? _startedAt;
    private TimeSpan? _stopRequestedAt;
    private TimeSpan _strategyRetryAt = TimeSpan.MinValue;

    public SiteState State { get; private set; }

    public Faults Faults { get; private set; }

    /// <summary>The first wait for the devices, in which nothing is commanded.</summary>
    public bool IsListening { get; private set; } = true;

    /// <summary>The stop circuit has been open, or cannot be seen to be closed.</summary>
    public bool IsEmergency { get; private set; }

    public bool IsLeaving => _stopRequestedAt is not null;

    public bool HasEnded { get; private set; }

    public bool FallbackConfirmed { get; private set; }

    /// <param name="isConnecting">A contactor is on its way to closed.</param>
    /// <param name="isInFallback">Every converter that we can reach has been commanded to its fallback and shows it.</param>
    public void Step(SiteImage image, Faults faults, bool isConnecting, bool isInFallback)
    {
        if (HasEnded)
            return;
        _startedAt ??= image.Now;
        Faults = faults | (image.Now < _strategyRetryAt ? Faults.StrategyFailed : Faults.None);
        IsListening &= (Faults & Unheard) != 0 && image.Now - _startedAt < _patience;
        IsEmergency = (Faults & Faults.EmergencyStop) != 0 && !(IsListening && (Faults & Faults.IoSilent) != 0);
        if (image.StopRequested)
        {
            // Three cycles let the last commands reach the wire, even those that change no mode.
            var waited = image.Now - (_stopRequestedAt ??= image.Now);
            FallbackConfirmed = isInFallback && waited >= 3 * settings.Period;
            HasEnded =
                FallbackConfirmed
                || image.Observing
                || (IsListening && !IsEmergency)
                || waited >= (IsEmergency ? 3 * settings.Period : 2 * _patience);
        }

        State =
            HasEnded || IsEmergency ? SiteState.Stopped
            : image.StopRequested || image.Trial is { OpensContactors: true } ? SiteState.Fallback
            : IsListening || isConnecting ? SiteState.Starting
            : image.Orders.IsHalted || (Faults & (Faults.CannotOperate | Faults.StrategyFailed)) != 0 ? SiteState.Fallback
            : Faults == Faults.None ? SiteState.Running
            : SiteState.Degraded;
    }

    public void StrategyFailed(TimeSpan now) =>
        (_strategyRetryAt, State, Faults) = (now + StrategyRetry, SiteState.Fallback, Faults | Faults.StrategyFailed);
}
