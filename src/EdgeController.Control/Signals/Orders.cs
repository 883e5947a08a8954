using EdgeController.Control.Equipment;

namespace EdgeController.Control.Signals;

/// <summary>What an operator has asked for. Like a plan, it passes the limit stage.</summary>
/// <param name="IsHalted">Stay in the fallback.</param>
/// <param name="SetpointW">The battery's power, in place of the strategy's.</param>
/// <param name="LockedOut">A bit for each module that is to ramp down and stay off.</param>
/// <param name="Dispatch">In place of the site file's, as is <paramref name="RackDispatch"/>.</param>
public readonly record struct Orders(
    bool IsHalted = false,
    double? SetpointW = null,
    uint LockedOut = 0,
    DispatchKind? Dispatch = null,
    RackDispatchKind? RackDispatch = null
)
{
    public bool LocksOut(int module) => module < 32 && (LockedOut & (1u << module)) != 0;
}
