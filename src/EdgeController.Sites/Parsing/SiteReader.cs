using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

internal static class SiteReader
{
    private const int FormatVersion = 1;

    public static Site? Read(TextFile file, Findings findings, TimeSpan? period) => YamlDocument.Read(file, FormatVersion, findings, root =>
    {
        var name = root.Required("name", "my-house").Name() ?? "";
        var settings = ReadControl(root["control"].Section(), period);
        var devices = new DeviceReader(Path.GetDirectoryName(file.Name) ?? "", findings).ReadAll(root.Required("devices", "{grid: {role: grid-converter, ...}}"));
        ConverterSpec[] converters = [.. devices.Select(device => device.Converter).OfType<ConverterSpec>()];
        var spec = new SiteSpec(
            ReadBus(root["bus"].Section()),
            ReadGrid(root["grid"].Section(), devices),
            converters,
            BatteryReader.Read(root["batteries"], devices),
            settings);

        LinkChecks.Run(devices, settings);
        EquipmentChecks.Run(root, spec, devices);
        return new Site(name, spec, [.. devices.Select(device => device.Spec).OfType<DeviceSpec>()], ReadSimulation(root["simulation"].Section()));
    });

    private static ControlSettings ReadControl(Section control, TimeSpan? period)
    {
        var usual = new ControlSettings();
        var filePeriod = control["period"].Duration("10ms", "10s");
        var settings = new ControlSettings
        {
            Period = period ?? filePeriod ?? usual.Period,
            Dispatch = control["dispatch"].Choice<DispatchKind>() ?? usual.Dispatch,
            Sharing = control["sharing"].Choice<SharingKind>() ?? usual.Sharing,
            Beta = control["beta"].Number(0.001, 0.5) ?? usual.Beta,
            LookAhead = control["look_ahead"].Duration("10s", "4h") ?? usual.LookAhead,
            HysteresisW = control["hysteresis_w"].Number(1, 10_000) ?? usual.HysteresisW,
            SocHysteresis = control["soc_hysteresis_percent"].Percent(1, 20) ?? usual.SocHysteresis,
            MinOnTime = control["min_on_time"].Duration("0s", "2h") ?? usual.MinOnTime,
            MinOffTime = control["min_off_time"].Duration("0s", "2h") ?? usual.MinOffTime,
            MaxStartsPerHour = control["max_starts_per_hour"].WholeNumber(1, 360) ?? usual.MaxStartsPerHour,
            ChosenDeviceTimeout = control["device_timeout"].Duration("200ms", "1m"),
        };
        if (settings.DeviceTimeout < 3 * settings.Period)
            control["device_timeout"].Error("One late cycle would send the converters to their fallback", $"Allow at least {Durations.Format(3 * settings.Period)}, three periods");
        return settings;
    }

    private static BusSpec ReadBus(Section section)
    {
        var stated = section.Required("nominal_v", "380").Number(12, 1500);
        var nominalV = stated ?? 380;
        var bus = new BusSpec(
            nominalV,
            section["min_v"].Number(0, 2000) ?? 0.92 * nominalV,
            section["max_v"].Number(0, 2000) ?? 1.08 * nominalV,
            section["droop_v"].Number(0.01, 200) ?? 0.0125 * nominalV,
            section["standby_band_v"].Number(0.01, 400) ?? 0.03 * nominalV,
            section.Required("largest_load_step_w", "3000").Number(0, 1e6) ?? 0);
        if (stated is null)
            return bus;

        // A converter that was running full the other way needs twice its droop, beyond the band, to turn round.
        var swingV = bus.StandbyBandV + 2 * bus.DroopV;
        if (bus.StandbyBandV < 2 * bus.DroopV)
            section["standby_band_v"].Error("Normal droop would wake the resting converters", $"Make standby_band_v at least {2 * bus.DroopV:0.##}, or lower droop_v");
        if (bus.MinV > nominalV - swingV)
            section["min_v"].Error($"A load step can pull the bus down to {nominalV - swingV:0.#} V", "Lower min_v, or narrow standby_band_v and droop_v");
        if (bus.MaxV < nominalV + swingV)
            section["max_v"].Error($"A lost load can push the bus up to {nominalV + swingV:0.#} V", "Raise max_v, or narrow standby_band_v and droop_v");
        return bus;
    }

    private static GridSpec ReadGrid(Section grid, IReadOnlyList<DeviceEntry> devices)
    {
        var fuse = devices.Any(device => device.Role == DeviceRole.GridConverter) ? grid.Required("fuse_a", "16") : grid["fuse_a"];
        var phases = grid["phases"].WholeNumber(1, 3) ?? 3;
        if (phases == 2)
            grid["phases"].Error("Two phases are not supported", "Use 1 or 3; for split phase, 1 with the voltage between the lines");
        var fuseA = fuse.Number(1, 2000);
        var spec = new GridSpec(
            GridSpec.FusePowerW(grid["voltage_v"].Number(90, 1000) ?? (phases == 1 ? 230 : 400), fuseA ?? 0, phases),
            grid["export_limit_w"].Number(0, 1e7) ?? double.PositiveInfinity,
            grid["other_load_w"].Number(0, 1e7) ?? 0,
            devices.Any(device => device.Role == DeviceRole.Meter),
            grid["meter_lag"].Duration("0s", "30s") ?? TimeSpan.FromSeconds(3));
        if (fuseA is not null && spec.OtherLoadW >= spec.FuseLimitW)
            grid["other_load_w"].Error("The other loads leave nothing of the fuse for the converters", $"Keep other_load_w below {spec.FuseLimitW:0}");
        return spec;
    }

    private static SimulationSettings ReadSimulation(Section section) => new(
        section["start_soc_percent"].Percent() ?? 0.5,
        section["cable_ohm"].Number(0.0001, 10) ?? 0.03,
        section["bus_capacitance_f"].Number(0.0001, 10) ?? 0.01);
}
