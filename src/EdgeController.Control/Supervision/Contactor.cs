using EdgeController.Control.Equipment;

namespace EdgeController.Control.Supervision;

/// <summary>Precharge, close, check; open, check. Its auxiliary contact is believed over its coil.</summary>
internal sealed class Contactor(ContactorSpec spec, TimeSpan period)
{
    private readonly TimeSpan _travel = TimeSpan.FromSeconds(1) + 2 * period;
    private Phase _phase;
    private TimeSpan _since;
    private bool? _feedback;

    private enum Phase
    {
        Unknown,
        Open,
        Precharging,
        Closing,
        Closed,
        Opening,
    }

    public bool IsClosed => _phase == Phase.Closed && _feedback != false;

    public bool IsOpen => _phase == Phase.Open;

    public bool IsClosing => _phase is Phase.Precharging or Phase.Closing;

    public bool Coil => _phase is Phase.Closing or Phase.Closed;

    public bool Precharge => IsClosing && spec.PrechargeTime is not null;

    /// <summary>One that is found closed stays closed: opening it to see would drop the loads, or break a current.</summary>
    /// <param name="adopt">Somebody else drives it.</param>
    public void Observe(bool? feedback, bool adopt)
    {
        _feedback = feedback;
        if (feedback is { } isClosed && (_phase == Phase.Unknown || adopt))
            _phase = isClosed ? Phase.Closed : Phase.Open;
    }

    /// <returns>A fault that must latch.</returns>
    public Faults Step(bool stayClosed, bool mayClose, bool isLinkCharged, TimeSpan now)
    {
        var (elapsed, precharge) = (now - _since, spec.PrechargeTime ?? TimeSpan.Zero);
        var (next, fault) = _phase switch
        {
            Phase.Precharging or Phase.Closing or Phase.Closed when !stayClosed => (Phase.Opening, Faults.None),
            Phase.Open when _feedback == true => (Phase.Open, Faults.ContactorWelded),
            Phase.Open when stayClosed && mayClose && _feedback == false => (Phase.Precharging, Faults.None),
            Phase.Precharging when elapsed >= precharge && (isLinkCharged || spec.PrechargeTime is null) => (Phase.Closing, Faults.None),
            Phase.Precharging when elapsed > 2 * precharge + _travel => (Phase.Opening, Faults.PrechargeFailed),
            Phase.Closing when _feedback == true => (Phase.Closed, Faults.None),
            Phase.Closing when elapsed > _travel => (Phase.Opening, Faults.ContactorOpen),
            Phase.Closed when _feedback == false => (Phase.Opening, Faults.ContactorOpen),
            Phase.Opening when _feedback == false => (Phase.Open, Faults.None),
            Phase.Opening when _feedback == true && elapsed > _travel => (Phase.Opening, Faults.ContactorWelded),
            _ => (_phase, Faults.None),
        };
        (_since, _phase) = (next == _phase ? _since : now, next);
        return fault;
    }
}
