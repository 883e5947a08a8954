using EdgeController.Control.Equipment;

namespace EdgeController.Simulation.Plant;

/// <summary>A battery stays within its BMS's limits.</summary>
internal sealed class BmsRule : Rule
{
    private readonly PlantBattery _battery;
    private readonly Watch _watch;
    private (double ChargeA, double DischargeA) _binding;

    // A battery on the bus takes every step first, and is relieved only by converters that must be started.
    public BmsRule(SitePlant plant, PlantBattery battery)
        : base(plant) => (_battery, _watch) = (battery, After(plant.Spec.Topology == Topology.BatteryBus ? 10 : 4));

    public override void Inspect()
    {
        var (before, bms) = (_binding, _battery.Bms);
        _binding = Expectable.LearnsLimitsOf(_battery)
            ? (bms.ChargeLimitA, bms.DischargeLimitA)
            : (Math.Max(before.ChargeA, bms.ChargeLimitA), Math.Max(before.DischargeA, bms.DischargeLimitA));

        // Each new limit has its own reaction time.
        if (
            _watch.Begins(
                _binding == before
                    && PlantBms.Exceeds(_battery.CurrentA, _binding.ChargeA, _binding.DischargeA)
                    && Expectable.CanRelieve(_battery)
            )
        )
        {
            Record(ViolationKind.BmsLimit, $"{_battery.Spec.Name} carries {_battery.CurrentA:0.0} A");
        }
    }
}
