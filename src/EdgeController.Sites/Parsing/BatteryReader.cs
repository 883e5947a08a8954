using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

internal static class BatteryReader
{
    public static BatterySpec? Read(Field batteries, IReadOnlyList<DeviceEntry> devices)
    {
        var entries = batteries.Section().Entries;
        foreach (var extra in entries.Skip(1))
            extra.Error("A site takes one battery", "Remove this one");
        foreach (var device in devices.Where(device => device.Role is DeviceRole.BatteryConverter or DeviceRole.Bms))
        {
            var key = device.Role == DeviceRole.Bms ? "bms" : "converter";
            if (entries.Count == 0 || entries.All(battery => devices.Any(other => other != device && other.Role == device.Role && battery.Section()[key].Is(other.Name))))
                device.Field.Error($"'{device.Name}' belongs to no battery", $"Under 'batteries', describe one with '{key}: {device.Name}'");
        }

        return entries.Count == 0 ? null : ReadOne(entries[0], devices);
    }

    private static BatterySpec ReadOne(Field field, IReadOnlyList<DeviceEntry> devices)
    {
        var section = field.Section();
        var converter = Find(section.Required("converter", "battery"), DeviceRole.BatteryConverter, devices)?.Converter;
        Find(section.Required("bms", "bms"), DeviceRole.Bms, devices);

        var window = new SocWindow(section["min_soc_percent"].Percent() ?? 0.15, section["max_soc_percent"].Percent() ?? 0.9);
        if (window.Max - window.Min < 0.05)
            section["max_soc_percent"].Error("The SoC window is narrower than 5 %", "Write both ends in percent, such as 15 and 90");
        var (minV, maxV) = (section.Required("min_v", "46.0").Number(1, 1500), section.Required("max_v", "56.8").Number(1, 1500));
        if (minV >= maxV)
            section["max_v"].Error("max_v is not above min_v", "Take both cut-offs from the battery's datasheet");

        var capacityWh = 1000 * section.Required("capacity_kwh", "7.5").Number(0.1, 2000) ?? 1;
        var cellLossPerKw = section["cell_loss_per_kw"].Number(0, 1) ?? 0.008 * 7500 / capacityWh;
        return new BatterySpec(
            field.KeyAsName(),
            new BatteryModel(capacityWh, cellLossPerKw / 1000, converter?.Loss ?? QuadraticLoss.TypicalBatteryConverter(1)),
            window,
            minV ?? 0,
            maxV ?? 0,
            section.Required("max_charge_a", "100").Number(0.1, 5000) ?? 0,
            section.Required("max_discharge_a", "100").Number(0.1, 5000) ?? 0,
            section["force_charge_w"].Number(10, 1e6) ?? capacityWh / 10);
    }

    private static DeviceEntry? Find(Field reference, DeviceRole role, IReadOnlyList<DeviceEntry> devices)
    {
        var found = devices.FirstOrDefault(device => reference.Is(device.Name));
        if (reference.Text() is { } name && (found is null || (found.Role ?? role) != role))
        {
            string[] choices = [.. devices.Where(device => device.Role == role).Select(device => device.Name)];
            reference.Error(
                $"There is no {Field.Word(role)} named {UserText.Quote(name)}",
                choices.Length > 0 ? UserText.Suggest(name, choices) : $"Add it under 'devices' with 'role: {Field.Word(role)}'");
        }

        return found;
    }
}
