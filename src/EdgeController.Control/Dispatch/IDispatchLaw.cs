using EdgeController.Control.Components;

namespace EdgeController.Control.Dispatch;

/// <summary>The bus-side power that the battery can keep up for the coming step or look-ahead.</summary>
/// <param name="Normal">Within its normal window.</param>
/// <param name="Full">Within 0 to 100 %.</param>
internal readonly record struct BatteryReach(PowerRange Normal, PowerRange Full);

/// <summary>Divides net demand between battery and grid. A law is pure: it has no memory and no clock.</summary>
internal interface IDispatchLaw
{
    DispatchPlan Decide(double netDemandW, BatteryReach battery);
}
