using EdgeController.Control.Equipment;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant.Dc;

internal abstract class DcConverter(Site site, ConverterSpec spec, ISupply supply) : PlantConverter(site, spec), INetworkElement
{
    protected ISupply Supply => supply;

    protected override bool HasSupply => supply.IsPresent;

    public abstract double CurrentA(double voltageV, out double conductanceS);

    public virtual void AfterSolve(double voltageV, TimeSpan slowStep) => Settle(voltageV, voltageV * CurrentA(voltageV, out _), slowStep);
}
