using EdgeController.Control.Equipment;

namespace EdgeController.Simulation.Plant;

/// <summary>A battery is not taken further out of its SoC window, as its BMS counts, while the site has another choice.</summary>
internal sealed class SocWindowRule : Rule
{
    // The BMS reports whole percents.
    private const double ToleratedSoc = 0.015;
    private const double ToleratedPowerPart = 0.02;
    private const double UsableGridPart = 0.85;

    private readonly PlantBattery _battery;
    private readonly ExcessWatch _watch;
    private readonly double _toleratedW;
    private readonly double _gridRatingW;
    private readonly bool _mayUseWholeDepth;

    public SocWindowRule(SitePlant plant, PlantBattery battery)
        : base(plant)
    {
        _battery = battery;
        _watch = ExcessAfter(30);
        _gridRatingW = plant.Spec.GridConverters.Sum(converter => converter.RatingW);

        // Dual-objective dispatch uses the whole depth for small powers, by design.
        _toleratedW = ToleratedPowerPart * battery.Spec.CurrentLimits.SourceW + 2 * plant.Spec.PartialLoadLimitW;
        _mayUseWholeDepth = plant.Spec.Topology is Topology.HeldBus or Topology.BatteryBus;
    }

    public override void Inspect()
    {
        var bms = _battery.Bms;
        var window = _battery.Spec.Window;
        var ownW = _battery.VoltageV * _battery.CurrentA - _battery.StrayW;
        var outwardW =
            bms.Soc > window.Max + ToleratedSoc && !bms.WantsCharge && !IsIslanded ? -ownW
            : bms.Soc < window.Min - ToleratedSoc && !LoadsNeedBattery() ? ownW
            : 0;

        var excessW = outwardW - _toleratedW;
        Tally(ViolationKind.SocWindow, excessW > 0 && !Waivers.IsSiteSound);
        if (_watch.Begins(excessW > 0 && Waivers.IsSiteSound && IsDispatching ? excessW : 0))
            Record(ViolationKind.SocWindow, $"{_battery.Spec.Name} carries {_battery.CurrentA:0.0} A at {100 * bms.Soc:0.0} %");
    }

    private bool IsIslanded => _mayUseWholeDepth && (_gridRatingW == 0 || !Plant.Grid.IsPresent);

    // Loads outrank the window.
    private bool LoadsNeedBattery()
    {
        var grid = Plant.Spec.Grid;
        var gridW = Math.Min(_gridRatingW, grid.FuseLimitW - Math.Max(Plant.OtherAcW, grid.HasMeter ? 0 : grid.OtherLoadW));
        return IsIslanded || (_mayUseWholeDepth && Plant.LoadDemandW - Plant.PvW > UsableGridPart * gridW);
    }
}
