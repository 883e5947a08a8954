using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

internal static class BatteryReader
{
    public static BatterySpec? Read(Field batteries, IReadOnlyList<DeviceEntry> devices, Topology topology)
    {
        var entries = batteries.Section().Entries;
        foreach (var extra in entries.Skip(1))
        {
            extra.Error("A site takes one battery", "For several in parallel, describe them as one and list every BMS: 'bms: [a, b]'");
            extra.Section().AcceptAllKeys();
        }

        var named = new List<DeviceEntry?>();
        var battery = entries.Count == 0 ? null : ReadOne(entries[0], devices, topology, named);
        foreach (var device in devices.Where(device => device.Role is DeviceRole.BatteryConverter or DeviceRole.Bms && entries.Count < 2 && !named.Contains(null)).Except(named))
            device!.Field.Error($"'{device.Name}' belongs to no battery", $"Under 'batteries', name it as the {(device.Role == DeviceRole.Bms ? "'bms'" : "'converter'")} of one");
        if (battery is null && topology == Topology.Rack)
            batteries.Error("The modules have no battery", "Describe it under 'batteries'");
        return battery;
    }

    private static BatterySpec ReadOne(Field field, IReadOnlyList<DeviceEntry> devices, Topology topology, List<DeviceEntry?> named)
    {
        var section = field.Section();
        named.AddRange(section.Required("bms", "bms").List().DefaultIfEmpty(section["bms"]).Select(name => Find(name, DeviceRole.Bms, devices)).Distinct());
        var members = named.Count;
        if (topology == Topology.HeldBus)
            named.Add(Find(section.Required("converter", "battery"), DeviceRole.BatteryConverter, devices));
        else if (section["converter"].IsPresent)
            section["converter"].Error("A rack's battery has no converter of its own", "Remove this line");

        var window = new SocWindow(section["min_soc_percent"].Percent() ?? 0.15, section["max_soc_percent"].Percent() ?? 0.9);
        if (window.Max - window.Min < 0.05)
            section["max_soc_percent"].Error("The SoC window is narrower than 5 %", "Write both ends in percent, such as 15 and 90");
        var (minV, maxV) = (section.Required("min_v", "46.0").Number(1, 1500), section.Required("max_v", "56.8").Number(1, 1500));
        if (minV >= maxV)
            section["max_v"].Error("max_v is not above min_v", "Take both cut-offs from the battery's datasheet");

        var capacityWh = 1000 * section.Required("capacity_kwh", "7.5").Number(0.1, 2000) ?? 1;
        var cellLossPerKw = section["cell_loss_per_kw"].Number(0, 1) ?? 0.008 * 7500 / capacityWh;
        var battery = new BatterySpec(
            field.KeyAsName(),
            new BatteryModel(capacityWh, cellLossPerKw / 1000, named[^1]?.Converter?.Loss ?? QuadraticLoss.None),
            window,
            minV ?? 0,
            maxV ?? 1500,
            section.Required("max_charge_a", "100").Number(0.1, 5000) ?? 0,
            section.Required("max_discharge_a", "100").Number(0.1, 5000) ?? 5000,
            section["force_charge_w"].Number(10, 1e6) ?? capacityWh / 10)
        { Members = members };
        return topology switch
        {
            Topology.BatteryBus => battery with { Safe = ReadSafeVoltages(section, battery) },
            Topology.Rack => battery with { TaperWidth = section["taper_percent"].Percent(0, 30) ?? battery.TaperWidth, Burst = ReadBurst(section, battery) },
            _ => battery,
        };
    }

    private static (double, double) ReadSafeVoltages(Section section, BatterySpec battery)
    {
        var lowV = section.Required("safe_min_v", "50.0").Number(battery.MinV, battery.MaxV);
        var highV = section.Required("safe_max_v", "54.0").Number(battery.MinV, battery.MaxV);
        if (lowV >= highV)
            section["safe_max_v"].Error("safe_max_v is not above safe_min_v", "Give the voltages between which the battery may be left for ever");
        return (lowV ?? battery.MinV, highV ?? battery.MaxV);
    }

    private static BurstRule? ReadBurst(Section section, BatterySpec battery) => section["continuous_discharge_a"].IsPresent || section["burst_time"].IsPresent
        ? new(section.Required("continuous_discharge_a", "41.5").Number(0.1, battery.MaxDischargeA) ?? 0, section.Required("burst_time", "25m").Duration("1m", "1d") ?? default)
        : null;

    private static DeviceEntry? Find(Field reference, DeviceRole role, IReadOnlyList<DeviceEntry> devices)
    {
        var found = devices.FirstOrDefault(device => reference.Is(device.Name) && (device.Role ?? role) == role);
        if (found is null && reference.Text() is { } name)
        {
            string[] choices = [.. devices.Where(device => device.Role == role).Select(device => device.Name)];
            reference.Error(
                $"There is no {Field.Word(role)} named {UserText.Quote(name)}",
                choices.Length > 0 ? UserText.Suggest(name, choices) : $"Add it under 'devices' with 'role: {Field.Word(role)}'");
        }

        return found;
    }
}
