using EdgeController.Control.Sharing;

namespace EdgeController.Control.Rack;

/// <summary>
/// Divides the rack's power by weights that fade in and out. The total is therefore held through every change of modules,
/// a leaving module ramps to zero, and a failed one's share lands on the others in the same cycle.
/// </summary>
internal static class Crossfade
{
    // A chosen module that is still starting is given only what the others cannot carry.
    private const double Sliver = 1e-9;

    public static void Share(RackModule[] modules, double totalW, TimeSpan period)
    {
        var allArrived = true;
        foreach (var module in modules)
            allArrived &= !module.IsChosen || module.IsRunning;
        foreach (var module in modules)
        {
            var step = module.Converter.Spec.RampWPerS / module.Converter.Spec.RatingW * period.TotalSeconds;
            var change = module.IsChosen
                ? module.IsRunning
                    ? step
                    : 0
                : allArrived
                    ? -step
                    : 0;
            module.Presence =
                totalW == 0
                    ? module is { IsChosen: true, IsRunning: true }
                        ? 1
                        : 0
                    : Math.Clamp(module.Presence + change, 0, 1);
        }

        var level = Level(modules, totalW);
        foreach (var module in modules)
        {
            module.Converter.Duty =
                Weight(module) > 0
                    ? Duty.Follow(Math.Sign(totalW) * Math.Min(1, level * Weight(module)) * module.Capacity.Toward(totalW))
                    : Duty.Rest;
        }
    }

    private static double Weight(RackModule module) => module.IsChosen ? Math.Max(module.Presence, Sliver) : module.Presence;

    /// <summary>The utilisation per unit of weight at which the shares add up, with none beyond its capacity.</summary>
    private static double Level(RackModule[] modules, double totalW)
    {
        var level = 0.0;
        for (var round = 0; round < modules.Length; round++)
        {
            var (leftW, openW) = (Math.Abs(totalW), 0.0);
            foreach (var module in modules)
            {
                (leftW, openW) =
                    level * Weight(module) >= 1
                        ? (leftW - module.Capacity.Toward(totalW), openW)
                        : (leftW, openW + Weight(module) * module.Capacity.Toward(totalW));
            }

            if (openW == 0 || leftW / openW <= level)
                break;
            level = leftW / openW;
        }

        return level;
    }
}
