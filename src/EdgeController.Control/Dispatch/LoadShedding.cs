using EdgeController.Control.Equipment;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Dispatch;

/// <summary>What the loads can count on.</summary>
/// <param name="SpareW">What the sources could give beyond the present demand; negative in an overload.</param>
/// <param name="Soc">Null while a grid stands behind the battery, or when it is unknown.</param>
/// <param name="IsSagging">The bus is too low, so the demand is more than what is measured.</param>
internal readonly record struct Supply(double SpareW, double? Soc, bool IsSagging);

/// <summary>Sheds loads from the lowest priority up, and restores them from the highest down, one at a time and only with room to spare.</summary>
internal sealed class LoadShedding(SiteSpec site, Tuning tuning)
{
    private const double SocToRestore = 0.1;
    private static readonly TimeSpan BetweenRestores = TimeSpan.FromSeconds(10);

    // Time for a relay to open and for the readings to show it.
    private readonly TimeSpan _betweenSheds = TimeSpan.FromSeconds(site.Topology == Topology.Network ? 3 : 0.3) + 3 * site.Settings.Period;
    private readonly LoadSpec[] _loads = [.. site.Loads];
    private readonly int[] _byPriority =
    [
        .. site.Loads.Index().Where(load => load.Item.HasRelay).OrderBy(load => load.Item.Priority).Select(load => load.Index),
    ];
    private TimeSpan _nextShedAt;
    private TimeSpan _nextRestoreAt;

    /// <summary>A bit for each load that is off.</summary>
    public ulong Shed { get; private set; }

    public void Update(Supply supply, TimeSpan now)
    {
        var (before, missingW) = (Shed, now < _nextShedAt ? 0 : Math.Max(supply.IsSagging ? 1 : 0, -supply.SpareW));
        for (var rank = _byPriority.Length - 1; rank >= 0; rank--)
        {
            var i = _byPriority[rank];
            if (!IsShed(i) && (missingW > 0 || supply.Soc <= _loads[i].ShedBelowSoc))
                (Shed, missingW) = (Shed | (1UL << i), missingW - _loads[i].PowerW);
        }

        if (Shed != before)
            (_nextShedAt, _nextRestoreAt) = (now + _betweenSheds, now + tuning.Control.MinOffTime);
        else
            RestoreOne(supply, now);
    }

    private bool IsShed(int load) => (Shed & (1UL << load)) != 0;

    private void RestoreOne(Supply supply, TimeSpan now)
    {
        foreach (var i in _byPriority)
        {
            if (!IsShed(i))
                continue;

            // The room must last, so that a grid which has only just returned is not met with a load step.
            if (supply.IsSagging || supply.SpareW < 1.1 * _loads[i].PowerW || supply.Soc < _loads[i].ShedBelowSoc + SocToRestore)
                _nextRestoreAt = now + BetweenRestores > _nextRestoreAt ? now + BetweenRestores : _nextRestoreAt;
            else if (now >= _nextRestoreAt)
                (Shed, _nextRestoreAt) = (Shed & ~(1UL << i), now + BetweenRestores);
            return;
        }
    }
}
