using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>What may change while the controller runs: the settings, the operator's orders and the plan's guidance.</summary>
internal sealed class Tuning(SiteSpec site)
{
    // Time for the planner to start, or to replace one plan by the next.
    private readonly TimeSpan _grace = TimeSpan.FromSeconds(15) + 8 * site.Settings.Period;

    private readonly double _smallestGridW = site.SmallestGridW;
    private Guidance? _planned;
    private TimeSpan? _guidedAt;

    public ControlSettings Control { get; private set; } = site.Settings;

    public RackSettings Rack { get; private set; } = site.Rack;

    public DroopSettings Droop { get; private set; } = site.Droop;

    public Orders Orders { get; private set; }

    public Guards Guards { get; set; } = Guards.All;

    public bool LacksPlan { get; private set; }

    public RackDispatchKind RackDispatch => Orders.RackDispatch ?? Rack.Dispatch;

    public DispatchLaw Law =>
        Orders.SetpointW is { } setpointW ? new(0, Guidance.Exactly(setpointW), DispatchRule.Override)
        : IsPlanned ? new(0, _planned)
        : new(Control.PartialLoadLimitW(Orders.Dispatch ?? Control.Dispatch, _smallestGridW));

    public double ReserveSoc => IsPlanned && Orders.SetpointW is null ? Control.ReserveSoc : 0;

    private bool IsPlanned =>
        site.Topology == Topology.Rack
            ? RackDispatch == RackDispatchKind.Planned
            : (Orders.Dispatch ?? Control.Dispatch) == DispatchKind.Planned;

    public bool Has(Guards guard) => (Guards & guard) != 0;

    public void Adopt(SiteSpec changed) => (Control, Rack, Droop) = (changed.Settings, changed.Rack, changed.Droop);

    public void Update(SiteImage image)
    {
        (Orders, _planned) = (image.Orders, image.Guidance);
        _guidedAt = _planned is null && IsPlanned ? _guidedAt ?? image.Now : image.Now;
        LacksPlan = image.Now - _guidedAt > _grace;
    }
}
