using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Operations;

/// <summary>Batteries and chargers that look after themselves, on a network. All that can be commanded is which loads are on.</summary>
internal sealed class NetworkOperation(SiteSpec site, Assessment now) : IOperation
{
    public bool CanOperate => now.Network!.Soc is not null;

    public bool PvIsHeldBack => false;

    public bool IsInFallback => true;

    public bool DisconnectsOnStop => false;

    public Supply? Supply => new(double.MaxValue, now.Network!.Soc, now.BusV < site.Bus.MinV);

    public DispatchPlan Dispatch() => DispatchPlan.BatteryFollows(DispatchRule.Network, now.NetDemandW);

    public DispatchPlan Try(Trial trial) => Dispatch();

    public void Command(Posture posture, SiteCommands commands) { }
}
