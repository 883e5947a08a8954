using EdgeController.Control.Equipment;
using EdgeController.Sites;

namespace EdgeController.Simulation.Soak;

/// <summary>
/// Changes a reference site for one seed: always its strategy and its charge, and for every second seed its equipment, its grid
/// connection and its period too. A user's site is taken as it is, but for its charge.
/// </summary>
internal sealed class SiteVariations(SiteSpec site, Dice dice)
{
    private readonly List<(string Section, string Entry)> _changes = [];
    private bool _hasMeter = site.Grid.HasMeter;
    private bool _hasBattery = site.Battery is not null;

    public IReadOnlyList<string> Draw(bool isReference)
    {
        if (isReference && dice.OneIn(2))
            ChangeEquipment();
        if (isReference)
            ChangeStrategy();
        if (_hasBattery || site.Network is not null)
            Set("simulation", $"start_soc_percent: {dice.Between(site.GridConverters.Any() ? 12 : 40, 95):0}");

        return
        [
            .. _changes
                .GroupBy(change => change.Section, change => change.Entry)
                .Select(section => section.Contains("null") ? $"{section.Key}: null" : $"{section.Key}: {{{string.Join(", ", section)}}}"),
        ];
    }

    private void Set(string section, string entry) => _changes.Add((section, entry));

    private void Remove(params string[] devices) => Array.ForEach(devices, device => Set("devices", $"{device}: null"));

    private void ChangeStrategy()
    {
        switch (site.Topology)
        {
            case Topology.HeldBus or Topology.BatteryBus:
                var dispatch = _hasBattery ? dice.Pick("self-consumption", "dual-objective", "planned") : "self-consumption";
                Set("control", $"dispatch: {dispatch}, sharing: {dice.Pick("master-slave", "optimal", "equal")}");
                if (dice.OneIn(3))
                    Set("grid", $"export_limit_w: {dice.Pick(0, 500, 1500)}");
                if (dispatch == "planned" && dice.OneIn(2))
                    Set("planning", $"tariff: {{buy: [{{hours: 00:00-00:30, price: {dice.Pick(-0.05, 0.1)}}}, {{price: 0.4}}], sell: -0.05}}");
                break;
            case Topology.Droop:
                Set("droop", $"law: {dice.Pick([.. DroopNames.Laws.Keys])}");
                break;
            case Topology.Rack:
                var strategy = _hasMeter ? dice.Pick("peak-cutting", "self-consumption", "planned", "fixed") : "fixed";
                Set("rack", $"dispatch: {strategy}, setpoint_w: {1000 * Math.Round(dice.Between(-7, 20))}");
                if (dice.OneIn(3))
                    Set("grid", $"export_limit_w: {dice.Pick(0, 5000)}");
                break;
        }
    }

    private void ChangeEquipment()
    {
        Set("control", $"period: {dice.Pick(100, 200, 250, 500)}ms");
        if (_hasMeter && dice.OneIn(4))
        {
            Remove("meter");
            _hasMeter = false;
        }

        switch (site.Topology)
        {
            case Topology.HeldBus:
                ChangeHouse();
                break;
            case Topology.BatteryBus:
                ChangeLowVoltageHouse();
                break;
            case Topology.Rack:
                ChangeRack();
                break;
            case Topology.Droop:
                ChangeIsland();
                break;
        }
    }

    private void ChangeHouse()
    {
        Set("grid", $"fuse_a: {dice.Pick(8, 10, 16)}, other_load_w: {dice.Pick(0, 1000)}");
        Set("devices", $"grid-main: {{rating_w: {dice.Pick(4000, 6000, 9422)}}}");
        Set("devices", dice.Pick("grid-aux: null", "grid-aux: {rating_w: 1663}", "grid-aux: {rating_w: 4000}"));
        Set("devices", dice.Pick("pv: null", "pv: {rating_w: 2000}", "pv: {rating_w: 3680}", "pv: {rating_w: 6000}"));
        if (dice.OneIn(4))
            Set("devices", "grid-third: {role: grid-converter, profile: edge-converter, endpoint: \"tcp://127.0.0.1:15026\", rating_w: 2500}");

        _hasBattery = !dice.OneIn(4);
        if (_hasBattery)
        {
            Set("devices", $"battery: {{rating_w: {dice.Pick(3000, 6000)}}}");
            return;
        }

        Remove("battery", "bms");
        Set("batteries", "null");
        Set("planning", "null");
    }

    private void ChangeLowVoltageHouse()
    {
        Set("grid", $"fuse_a: {dice.Pick(20, 25, 32)}, other_load_w: {dice.Pick(0, 500)}");
        Set("batteries", $"storage: {{capacity_kwh: {dice.Pick(4.8, 9.6)}}}");
        Remove(dice.Pick<string[]>([], ["grid-3"]));
        Remove(dice.Pick<string[]>([], ["pv-2"], ["pv-1", "pv-2"]));
    }

    private void ChangeRack()
    {
        var count = dice.Pick(1, 2, 3, 4);
        Set("grid", $"fuse_a: {dice.Pick(32, 50) * count}");
        Set("rack", $"peak_w: {12_500 * count}");
        Set("simulation", $"cooling: null, pv_w: {(_hasMeter ? 7500 * count : 0)}");
        Set("devices", $"module-1: {{rating_w: {dice.Pick(8000, 12_500)}}}");
        for (var module = count + 1; module <= site.Converters.Count; module++)
            Remove($"module-{module}", $"probe-{module}");
    }

    private void ChangeIsland()
    {
        Set("devices", $"pv: {{rating_w: {dice.Pick(5000, 10_000)}}}");
        if (dice.OneIn(2))
            Set("droop", "restoration_time: 1m");
        if (dice.OneIn(2))
        {
            Remove("converter-3", "bms-3");
            Set("batteries", "battery-3: null");
            Set("bus", "largest_load_step_w: 5000");
        }
    }
}
