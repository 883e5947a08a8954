using EdgeController.Control.Equipment;
using EdgeController.Control.Sharing;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Dispatch;

/// <summary>
/// Some grid converters keep their direction in EEPROM. So a change between import and export is rationed like a start, and must be
/// wanted for a while, as long as the battery can carry the demand instead.
/// </summary>
internal sealed class ReversalPace(Tuning tuning)
{
    private static readonly TimeSpan MustBeWantedFor = TimeSpan.FromSeconds(5);

    private readonly Allowance _reversals = new(ControlSettings.MostStartsPerHour, RunTimer.BudgetSpan);
    private TimeSpan _contentAt;
    private int _direction;

    /// <returns>The grid's power: the one that is wanted, or none.</returns>
    public double Pass(double gridW, bool canWait, TimeSpan now)
    {
        if (gridW * _direction < 0)
        {
            if (canWait && (now - _contentAt < MustBeWantedFor || !_reversals.HasLeft(tuning.Control.MaxStartsPerHour, now)))
                return 0;
            _reversals.Use(now);
        }

        _contentAt = now;
        _direction = gridW == 0 ? _direction : Math.Sign(gridW);
        return gridW;
    }
}
