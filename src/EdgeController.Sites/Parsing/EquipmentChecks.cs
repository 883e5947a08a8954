using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

/// <summary>Whether the equipment as a whole can keep the bus up.</summary>
internal static class EquipmentChecks
{
    public static void Run(Section root, SiteSpec site, IReadOnlyList<DeviceEntry> devices)
    {
        foreach (var extra in devices.Where(device => device.Role == DeviceRole.Meter).Skip(1))
            extra.Field.Error("A site takes one meter, at its grid connection", "Remove this one");
        foreach (var device in devices.Where(device => device.Spec is { IsConverter: true, Profile.HasTimeout: false }))
        {
            device["profile"]
                .Warn(
                    $"'{device.Name}' has no timeout: if the gateway dies, it runs on as it was",
                    AdviceWithoutTimeout(device.Spec!.Role, site)
                );
        }

        if (
            devices.Where(device => device.Converter is not null).Min(device => device.Spec?.Profile.SwitchStorage?.WritesPerDay) / (2 * 24)
                is { } affordable
            && site.Settings.MaxStartsPerHour > Math.Max(1, affordable)
        )
        {
            root["control"]
                .Section()["max_starts_per_hour"]
                .Warn(
                    "A restless load could use up a converter's EEPROM writes for the day, and it would then stay off",
                    $"Set max_starts_per_hour to {Math.Max(1, affordable)}"
                );
        }

        if (devices.Any(device => device.Role is null) || !root["devices"].IsPresent)
            return;

        if (site.Topology == Topology.Network && site.Io.Contactors.Count > 0)
            root["io"].Section()["contactors"].Error("A network has no battery contactors", "Remove them");
        if (site.Topology == Topology.HeldBus)
            CheckHolders(root, site);
        if (site.Settings.Dispatch != DispatchKind.DualObjective)
            return;
        if (!site.GridConverters.Any())
        {
            root["control"].Section()["dispatch"].Error("Dual-objective dispatch needs a grid converter", "Use self-consumption");
        }
        else if (site.Settings.Sharing == SharingKind.Equal && site.GridConverters.Count() > 1)
        {
            root["control"]
                .Section()["sharing"]
                .Warn(
                    "Equal sharing divides P_lim, and so keeps each converter in the partial load that dual-objective dispatch avoids",
                    "Use master-slave or optimal"
                );
        }
    }

    private static void CheckHolders(Section root, SiteSpec site)
    {
        var gridW = site.GridConverters.Sum(converter => converter.RatingW);
        var holdingW = gridW > 0 ? gridW : site.Converters.Where(c => c.Role == ConverterRole.Battery).Sum(converter => converter.RatingW);
        if (holdingW == 0)
        {
            root["devices"].Error("Nothing can hold the bus", "Add a grid-converter or a battery-converter");
        }
        else if (holdingW < site.Bus.LargestLoadStepW)
        {
            root["bus"]
                .Section()["largest_load_step_w"]
                .Error($"The converters that back the bus have only {holdingW:0} W", "Correct their rating_w, or this step");
        }
    }

    private static string AdviceWithoutTimeout(DeviceRole role, SiteSpec site) =>
        (role, site.Topology, site.Battery?.Safe) switch
        {
            (DeviceRole.PvCharger, _, var (_, maxV)) => $"Set its own charge voltages to {maxV} V or less",
            (_, Topology.BatteryBus, var (minV, maxV)) =>
                $"Its voltage setpoints keep the battery between {minV} and {maxV} V; make sure that this is safe for ever",
            _ => "Make sure that its own limits keep the site safe",
        };
}
