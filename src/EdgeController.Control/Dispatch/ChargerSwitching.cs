using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Sharing;

namespace EdgeController.Control.Dispatch;

/// <summary>Chargers take no setpoint. When a surplus is more than battery and export can take together, they go off one by one.</summary>
internal sealed class ChargerSwitching(SiteSpec site)
{
    // The time that the grid converters get to start exporting, and the readings to show a switch's effect.
    private readonly TimeSpan _settling = TimeSpan.FromSeconds(4) + 2 * site.Settings.Period;
    private TimeSpan _nextSwitchAt;
    private TimeSpan _withinLimitAt;
    private bool _hasBegun;

    /// <param name="roomW">How much more PV the site could take; negative if there is too much.</param>
    public void Assign(Assessment now, double roomW, bool mayStart)
    {
        foreach (var charger in now.PvConverters)
        {
            if (!_hasBegun)
                charger.Duty = charger.Timer.IsRunning ? Duty.Follow(charger.Spec.RatingW) : Duty.Rest;
        }

        // The battery's own current has the last word, in case the export that was planned does not happen.
        var battery = now.Battery!.Value;
        if (!_hasBegun || -battery.CurrentA <= battery.ChargeLimitA + 0.5)
            _withinLimitAt = now.Now;
        _hasBegun = true;
        if (now.Now < _nextSwitchAt)
            return;
        var switched =
            roomW < -now.Tuning.Control.HysteresisW || now.Now - _withinLimitAt > _settling
                ? SwitchOffLargest(now)
                : mayStart && SwitchOnOne(now, roomW);
        _nextSwitchAt = switched ? now.Now + _settling / 2 : _nextSwitchAt;
    }

    private static bool SwitchOffLargest(Assessment now)
    {
        TrackedConverter? largest = null;
        foreach (var charger in now.PvConverters)
        {
            if (charger is { IsHeard: true, Duty.Kind: not DutyKind.Rest, PowerW: > 0 } && !(largest?.PowerW >= charger.PowerW))
                largest = charger;
        }

        // What is left is a charger that we cannot hear, but whose relay may still answer.
        foreach (var charger in now.PvConverters)
            largest ??= charger is { IsHeard: false, Duty.Kind: not DutyKind.Rest } ? charger : null;

        largest?.Duty = Duty.Rest;
        return largest is not null;
    }

    /// <summary>What a charger would make is judged by the brightest that is running; with none, by its rating.</summary>
    private static bool SwitchOnOne(Assessment now, double roomW)
    {
        double? utilisation = null;
        foreach (var charger in now.PvConverters)
        {
            if (charger is { IsUsable: true, Duty.Kind: not DutyKind.Rest })
                utilisation = Math.Max(utilisation ?? 0, charger.PowerW / charger.Spec.RatingW);
        }

        foreach (var charger in now.PvConverters)
        {
            var fits = roomW >= Math.Min(1, 0.1 + 1.1 * utilisation ?? 1) * charger.Spec.RatingW + now.Tuning.Control.HysteresisW;
            if (
                fits
                && charger is { IsHeard: true, Duty.Kind: DutyKind.Rest }
                && charger.Timer.MayStart(now.Now)
                && charger.Timer.HasStartLeft(now.Now)
            )
            {
                charger.Duty = Duty.Follow(charger.Spec.RatingW);
                return true;
            }
        }

        return false;
    }
}
