using EdgeController.Control.Equipment;
using EdgeController.Simulation.Plant.Dc;

namespace EdgeController.Simulation.Plant;

/// <summary>The bus is in its band, and something holds it.</summary>
internal sealed class BusRule : Rule
{
    private readonly SpellWatch _band;
    private readonly SpellWatch _holder;
    private bool _isShutDown;

    public BusRule(SitePlant plant)
        : base(plant)
    {
        // On a network nothing regulates the voltage: the only remedy is to shed loads, one after another.
        (_band, _holder) = (plant.Spec.Topology == Topology.Network ? After(4.3 * plant.Spec.Loads.Count) : AtOnce(), After(1));
        Array.ForEach(plant.Converters, converter => converter.Released += OnReleased);
    }

    private bool IsOwed => !_isShutDown && Waivers.MustHoldBus;

    public override void Inspect()
    {
        var busV = Plant.BusV;
        var isInBand = busV >= Plant.Spec.Bus.MinV && busV <= Plant.Spec.Bus.MaxV;
        var isHeld = Plant.Spec.IsHeldByConverters
            ? Array.Exists(Plant.Converters, static c => !c.IsCableOpen && (c.IsInVoltageMode || ((DroopConverter)c).IsHeldByBand))
            : Plant.Battery?.IsPresent != false;

        // An emergency stop is meant to take the bus down, until it has come back.
        _isShutDown = Plant.Panel.IsEmergencyPressed || (_isShutDown && !(isInBand && isHeld));
        Tally(ViolationKind.BusOutOfBand, !_isShutDown && !Waivers.MustHoldBus);
        if (_band.Begins(!isInBand && IsOwed))
            Record(ViolationKind.BusOutOfBand, $"the bus is at {busV:0.0} V");
        if (_holder.Begins(!isHeld && IsOwed && Array.TrueForAll(Plant.Converters, c => !c.IsCableOpen || !c.IsInVoltageMode)))
            Record(ViolationKind.BusUnheld, "nothing regulates the bus");
    }

    // A fault earns a reaction time. A command that breaks before it makes earns none.
    private void OnReleased(PlantConverter converter)
    {
        if (IsOwed && !Array.Exists(Plant.Converters, c => c.IsInVoltageMode || !Waivers.Commands(c) || c.HasJustFailed))
            Record(ViolationKind.BusUnheld, $"{converter.Spec.Name} was told to let go before another held the bus");
    }
}
