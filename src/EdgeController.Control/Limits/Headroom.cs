using EdgeController.Control.Components;

namespace EdgeController.Control.Limits;

/// <summary>Plans stay a little inside the limits, so that a holder can still regulate and its reaching a limit shows as excess demand.</summary>
internal static class Headroom
{
    public static PowerRange Of(PowerRange limit) => limit.Scaled(0.98);
}
