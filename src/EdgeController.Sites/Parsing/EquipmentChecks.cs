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
        foreach (var device in devices.Where(device => device.Spec is { IsConverter: true } spec && RoleNeeds.Missing(spec.Role, spec.Profile) is [] && !RoleNeeds.HasTimeout(spec.Profile)))
            device["profile"].Warn($"'{device.Name}' has no timeout: if the gateway dies, it runs on at its last setpoints", "Make sure that its own limits keep the site safe");
        if (devices.Any(device => device.Role is null) || !root["devices"].IsPresent)
            return;

        var gridW = site.GridConverters.Sum(converter => converter.RatingW);
        var holdingW = gridW > 0 ? gridW : site.Converters.Where(c => c.Role == ConverterRole.Battery).Sum(converter => converter.RatingW);
        if (holdingW == 0)
            root["devices"].Error("Nothing can hold the bus", "Add a grid-converter or a battery-converter");
        else if (holdingW < site.Bus.LargestLoadStepW)
            root["bus"].Section()["largest_load_step_w"].Error($"The converters that back the bus have only {holdingW:0} W", "Correct their rating_w, or this step");
        if (gridW == 0 && site.Settings.Dispatch == DispatchKind.DualObjective)
            root["control"].Section()["dispatch"].Error("Dual-objective dispatch needs a grid converter", "Use self-consumption");
    }
}
