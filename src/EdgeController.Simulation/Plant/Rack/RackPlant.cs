using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Simulation.Demand;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant.Rack;

/// <summary>AC modules between a battery's DC link and a stiff grid, which also feeds the site's load and takes its PV.</summary>
internal sealed class RackPlant : SitePlant
{
    private readonly Module[] _modules;

    public RackPlant(Site site, DemandProfile demand, double speed)
        : base(site, demand, speed) => _modules = [.. Spec.Converters.Select(spec => new Module(site, spec, this))];

    public override PlantConverter[] Converters => _modules;

    public override double BusV => Battery!.VoltageV * (Battery.IsPresent ? 1 : Panel.LinkCharge);

    public override double LoadSuppliedW => Grid.IsPresent ? LoadDemandW : 0;

    public override double PvW => Grid.IsPresent ? PvAvailableW : 0;

    protected override void Solve(TimeSpan step, TimeSpan slowStep)
    {
        var (acW, dcW) = (0.0, 0.0);
        foreach (var module in _modules)
        {
            module.BeforeSolve(Now);
            module.Convert(slowStep);
            (acW, dcW) = (acW + module.PowerW, dcW + module.PowerW + module.LossW);
        }

        Grid.Carry(-acW, LoadDemandW - PvAvailableW, slowStep);
        Battery!.Carry(dcW, Now, slowStep);
    }

    private sealed class Module(Site site, ConverterSpec spec, RackPlant plant) : PlantConverter(site, spec)
    {
        protected override bool HasSupply => plant.Grid.IsPresent && (plant.Battery!.IsPresent || Mode == ConverterMode.Off);

        public void Convert(TimeSpan slowStep)
        {
            Capacity = Spec.Rated.Scaled(TrueRatingW / Spec.RatingW);
            Settle(230, State == ConverterState.Running ? Capacity.Scaled(Overload).Clamp(Setpoints.PowerW * TruePerOrdered) : 0, slowStep);
        }
    }
}
