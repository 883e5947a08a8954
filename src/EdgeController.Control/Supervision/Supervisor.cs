using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>The site's state machine.</summary>
internal sealed class Supervisor(ControlSettings settings)
{
    private const Faults Unheard = Faults.ConverterSilent | Faults.BmsSilent | Faults.MeterSilent;
    private static readonly TimeSpan StrategyRetry = TimeSpan.FromSeconds(10);

    private readonly TimeSpan _patience = TimeSpan.FromSeconds(5) + 3 * settings.Period;
    private TimeSpan? _startedAt;
    private TimeSpan? _stopRequestedAt;
    private TimeSpan _strategyRetryAt = TimeSpan.MinValue;

    public SiteState State { get; private set; }

    public Faults Faults { get; private set; }

    /// <param name="fallbackConfirmed">Every converter that we can reach has been commanded to its fallback and shows it.</param>
    public SiteState Step(SiteImage image, Faults faults, bool fallbackConfirmed)
    {
        _startedAt ??= image.Now;
        if (image.StopRequested)
            _stopRequestedAt ??= image.Now;
        Faults = faults | (image.Now < _strategyRetryAt ? Faults.StrategyFailed : Faults.None);

        return State = State switch
        {
            SiteState.Stopped => SiteState.Stopped,
            SiteState.Starting when image.StopRequested => SiteState.Stopped,
            _ when image.Now - _stopRequestedAt is { } waited =>
                fallbackConfirmed || image.Observing || waited >= _patience ? SiteState.Stopped : SiteState.Fallback,
            SiteState.Starting when (Faults & Unheard) != 0 && image.Now - _startedAt < _patience => SiteState.Starting,
            _ when (Faults & (Faults.NoBusHolder | Faults.StrategyFailed)) != 0 => SiteState.Fallback,
            _ => Faults == Faults.None ? SiteState.Running : SiteState.Degraded,
        };
    }

    public void StrategyFailed(TimeSpan now) =>
        (_strategyRetryAt, State, Faults) = (now + StrategyRetry, SiteState.Fallback, Faults | Faults.StrategyFailed);
}
