using EdgeController.Control.Equipment;
using EdgeController.Simulation.Plant.Imperfect;

namespace EdgeController.Simulation.Plant;

/// <summary>A battery stays within its BMS's limits of current and of voltage.</summary>
internal sealed class BatteryRule : Rule
{
    private const double ToleratedVoltagePart = 0.002;

    // A converter that holds the bus has a resistance too, so a battery on that bus always takes a part of each change of load.
    private const double UnavoidableSwingPart = 0.15;
    private static readonly TimeSpan SwingWindow = TimeSpan.FromSeconds(10);

    private readonly PlantBattery _battery;
    private readonly DeviceInstruments _bms;
    private readonly ExcessWatch _current;
    private readonly ExcessWatch _voltage;
    private readonly RecentValues? _demandW;
    private Limits _binding = new(0, 0, 0, double.MaxValue);

    public BatteryRule(SitePlant plant, PlantBattery battery)
        : base(plant)
    {
        // A battery on the bus takes every step first, and is relieved only by converters that must be started.
        var isOnBus = plant.Spec.Topology == Topology.BatteryBus;
        _battery = battery;
        _bms = plant.Instruments[battery.Spec.Bms[0]];
        _current = ExcessAfter(isOnBus ? 10 : 4);
        _voltage = ExcessAfter(10);
        _demandW = isOnBus ? new RecentValues(SwingWindow) : null;
    }

    public override void Inspect()
    {
        var bms = _battery.Bms;
        var stated = new Limits(bms.ChargeLimitA, bms.DischargeLimitA, bms.ChargeVoltageV, bms.DischargeVoltageV);
        var before = _binding;
        _binding = Waivers.LearnsLimitsOf(_battery) ? stated : stated.Widest(before);
        _demandW?.Add(Plant.LoadDemandW - Plant.PvAvailableW, Plant.Now);

        var isCharging = _battery.CurrentA < 0;
        var flowA = Math.Abs(_battery.CurrentA);
        var unavoidable = Waivers.UnavoidableA(_battery);
        var unavoidableA = isCharging ? unavoidable.ChargeA : unavoidable.DischargeA;
        var limitA = isCharging ? _binding.ChargeA : _binding.DischargeA;
        var beyondV = BeyondV(_binding, isCharging);

        Tally(ViolationKind.BmsLimit, Math.Max(limitA, unavoidableA) > (isCharging ? stated.ChargeA : stated.DischargeA));
        if (_current.Begins(ExcessA(flowA, Math.Max(limitA, unavoidableA)), _binding != before))
            Record(ViolationKind.BmsLimit, $"{_battery.Spec.Name} carries {_battery.CurrentA:0.0} A");

        // A battery that rests beyond a voltage limit is not our doing; a current that takes it further is.
        Tally(ViolationKind.BatteryVoltage, BeyondV(stated, isCharging) > Math.Max(0, unavoidableA > 0 ? 0 : beyondV));
        if (_voltage.Begins(Math.Min(beyondV / _battery.ResistanceOhm - SwingA, ExcessA(flowA, unavoidableA)), _binding != before))
            Record(ViolationKind.BatteryVoltage, $"{_battery.Spec.Name} is at {_battery.VoltageV:0.00} V with {_battery.CurrentA:0.0} A");
    }

    private double SwingA => _demandW is null ? 0 : UnavoidableSwingPart * (_demandW.Most - _demandW.Least) / _battery.VoltageV;

    private double ExcessA(double flowA, double limitA) =>
        flowA - PlantBms.ToleratedA(limitA) - _battery.Bms.Members * _bms.Current.UncertaintyAt(flowA / _battery.Bms.Members) - SwingA;

    private double BeyondV(Limits limits, bool isCharging)
    {
        var voltageV = _battery.VoltageV;
        var toleratedV = ToleratedVoltagePart * voltageV + _bms.Voltage.UncertaintyAt(voltageV);
        return (isCharging ? voltageV - limits.MaxV : limits.MinV - voltageV) - toleratedV;
    }

    private readonly record struct Limits(double ChargeA, double DischargeA, double MaxV, double MinV)
    {
        public Limits Widest(Limits other) =>
            new(
                Math.Max(ChargeA, other.ChargeA),
                Math.Max(DischargeA, other.DischargeA),
                Math.Max(MaxV, other.MaxV),
                Math.Min(MinV, other.MinV)
            );
    }
}
