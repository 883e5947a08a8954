using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;

namespace EdgeController.Devices.Polling;

/// <summary>Limits the writes to one stored register in any 24 hours. Switching on must leave one over, so off is always affordable.</summary>
internal sealed class WriteBudget(CommandField field, Storage? storage, PointTable points)
{
    private readonly TimeSpan[] _freedAt = new TimeSpan[storage?.WritesPerDay ?? 0];
    private readonly int _unlessPoint = storage?.UnlessPoint is { } name ? points.IndexOf(name) : -1;
    private int _oldest;

    public string Exhausted { get; } =
        $"its {CommandFields.NameOf(field)} has had the day's {storage?.WritesPerDay} EEPROM writes, so it stays off"
        + (storage?.UnlessPoint is { } point ? $"; set {point} on the device" : "; lengthen the minimum times");

    public bool TrySpend(TimeSpan now, bool isSwitchingOn)
    {
        if (storage is null || (_unlessPoint >= 0 && points[_unlessPoint].Value > 0))
            return true;
        if (now < _freedAt[(_oldest + (isSwitchingOn ? 1 : 0)) % _freedAt.Length])
            return false;
        _freedAt[_oldest] = now + TimeSpan.FromDays(1);
        _oldest = (_oldest + 1) % _freedAt.Length;
        return true;
    }
}
