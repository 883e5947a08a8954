using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Planning;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using NodaTime;

namespace EdgeController.Sites.Parsing;

internal static class SiteReader
{
    private const int FormatVersion = 1;

    public static Site? Read(TextFile file, Findings findings, TimeSpan? period) => YamlDocument.Read(file, FormatVersion, findings, root =>
        {
            var name = root.Required("name", "my-house").Name() ?? "";
            var listed = root.Required("devices", "{grid: {role: grid-converter, ...}}");
            var topology = TopologyOf(root);
            var settings = ReadControl(root["control"].Section(), topology, period);
            var bus = topology == Topology.Rack ? new BusSpec(400, 0, double.MaxValue, 1, 1, 0) : ReadBus(root["bus"].Section(), topology);
            var devices = new DeviceReader(Path.GetDirectoryName(file.Name) ?? "", topology, bus, findings).ReadAll(listed);
            var (batteries, loads) = (new BatteryReader(devices, topology), LoadReader.Read(root["loads"]));
            var (io, ioDevice) = IoReader.Read(root["io"], devices, root["loads"].Section().Entries);
            var spec = new SiteSpec(
                bus,
                ReadGrid(root["grid"].Section(), devices),
                [.. devices.Select(d => d.Converter).OfType<ConverterSpec>()],
                batteries.ReadAll(root["batteries"]),
                settings
            )
            {
                Topology = topology,
                Io = io,
                Loads = loads,
                Rack = topology == Topology.Rack ? RackReader.Read(root, devices) : new(),
                Droop = topology == Topology.Droop ? DroopReader.Read(root["droop"].Section()) : new(),
                Network = topology == Topology.Network ? NetworkReader.Read(root, bus, devices) : null,
            };

            DeviceEntry[] all = ioDevice is null ? [.. devices] : [.. devices, ioDevice];
            LinkChecks.Run(all, settings);
            EquipmentChecks.Run(root, spec, devices);
            if (topology == Topology.Droop)
                DroopReader.Check(root, spec, isSound: findings.ErrorCount == 0);
            var zone = Zones.Read(root["zone"]) ?? DateTimeZone.Utc;
            var planning = PlanningReader.Read(root, spec, zone, file, findings);
            spec = spec with { Settings = settings with { ReserveSoc = planning?.ReserveSoc ?? 0 } };
            return new Site(
                name,
                spec,
                [.. all.Select(device => device.Spec).OfType<DeviceSpec>()],
                zone,
                ReadSimulation(root["simulation"].Section(), spec),
                file
            )
            {
                Fits = batteries.Fits,
                Outlets = OutletReader.Read(root, name, Path.GetDirectoryName(file.Name) ?? ""),
                Planning = planning,
            };
        });

    private static Topology TopologyOf(Section root)
    {
        var roles = root["devices"].Section().Entries.Select(device => device.Section()["role"].Choice<DeviceRole>()).ToList();
        var isBatteryDirect =
            root["batteries"].Section().Entries is [var battery, ..]
            && !battery.Section()["converter"].IsPresent
            && !roles.Contains(DeviceRole.BatteryConverter);
        return root["network"].IsPresent ? Topology.Network
            : root["droop"].IsPresent ? Topology.Droop
            : roles.Contains(DeviceRole.PcsModule) ? Topology.Rack
            : isBatteryDirect ? Topology.BatteryBus
            : Topology.HeldBus;
    }

    private static ControlSettings ReadControl(Section control, Topology topology, TimeSpan? period)
    {
        var usual = new ControlSettings();
        var filePeriod = control["period"].Duration("10ms", "10s");
        var settings = new ControlSettings
        {
            Period = period ?? filePeriod ?? usual.Period,
            HysteresisW = control["hysteresis_w"].Number(1, 10_000) ?? usual.HysteresisW,
            SocHysteresis = control["soc_hysteresis_percent"].Percent(1, 20) ?? usual.SocHysteresis,
            MinOnTime = control["min_on_time"].Duration("0s", "2h") ?? usual.MinOnTime,
            MinOffTime = control["min_off_time"].Duration("0s", "2h") ?? usual.MinOffTime,
            MaxStartsPerHour = control["max_starts_per_hour"].WholeNumber(1, ControlSettings.MostStartsPerHour) ?? usual.MaxStartsPerHour,
            ChosenDeviceTimeout = control["device_timeout"].Duration("200ms", "1m"),
        };
        if (settings.DeviceTimeout < 3 * settings.Period)
        {
            control["device_timeout"]
                .Error(
                    "One late cycle would send the converters to their fallback",
                    $"Allow at least {Durations.Format(3 * settings.Period)}, three periods"
                );
        }

        return topology is not (Topology.HeldBus or Topology.BatteryBus)
            ? settings
            : settings with
            {
                Dispatch = control["dispatch"].Choice<DispatchKind>() ?? usual.Dispatch,
                Sharing = control["sharing"].Choice<SharingKind>() ?? usual.Sharing,
                Beta = control["beta"].Number(0.001, 0.5) ?? usual.Beta,
                LookAhead = control["look_ahead"].Duration("10s", "4h") ?? usual.LookAhead,
            };
    }

    private static BusSpec ReadBus(Section section, Topology topology)
    {
        var stated = section.Required("nominal_v", "380").Number(12, 1500);
        var (nominalV, hasDroop) = (stated ?? 380, topology is Topology.HeldBus or Topology.Droop);
        var bus = new BusSpec(
            nominalV,
            section["min_v"].Number(0, 2000) ?? 0.92 * nominalV,
            section["max_v"].Number(0, 2000) ?? 1.08 * nominalV,
            (hasDroop ? section["droop_v"].Number(0.01, 200) : null) ?? 0.0125 * nominalV,
            (hasDroop ? section["standby_band_v"].Number(0.01, 400) : null) ?? 0.03 * nominalV,
            (
                topology is Topology.HeldBus or Topology.BatteryBus
                    ? section.Required("largest_load_step_w", "3000")
                    : section["largest_load_step_w"]
            ).Number(0, 1e6) ?? 0
        );
        if (stated is not null && !hasDroop && !(bus.MinV < nominalV && nominalV < bus.MaxV))
        {
            section[bus.MinV < nominalV ? "max_v" : "min_v"]
                .Error("The band does not hold the nominal voltage", "Keep min_v below nominal_v, and max_v above");
        }

        if (stated is null || !hasDroop)
            return bus;

        // A converter that was running full the other way needs twice its droop, beyond the band, to turn round.
        var swingV = bus.StandbyBandV + 2 * bus.DroopV;
        if (bus.StandbyBandV < 2 * bus.DroopV)
        {
            section["standby_band_v"]
                .Error(
                    "Normal droop would wake the resting converters",
                    $"Make standby_band_v at least {2 * bus.DroopV:0.##}, or lower droop_v"
                );
        }

        if (bus.MinV > nominalV - swingV)
        {
            section["min_v"]
                .Error(
                    $"A load step can pull the bus down to {nominalV - swingV:0.#} V",
                    "Lower min_v, or narrow standby_band_v and droop_v"
                );
        }

        if (bus.MaxV < nominalV + swingV)
        {
            section["max_v"]
                .Error(
                    $"A lost load can push the bus up to {nominalV + swingV:0.#} V",
                    "Raise max_v, or narrow standby_band_v and droop_v"
                );
        }

        return bus;
    }

    private static GridSpec ReadGrid(Section grid, IReadOnlyList<DeviceEntry> devices)
    {
        var fuse = devices.Any(device => device.Role is DeviceRole.GridConverter or DeviceRole.PcsModule)
            ? grid.Required("fuse_a", "16")
            : grid["fuse_a"];
        var phases = grid["phases"].WholeNumber(1, 3) ?? 3;
        if (phases == 2)
            grid["phases"].Error("Two phases are not supported", "Use 1 or 3; for split phase, 1 with the voltage between the lines");
        var fuseA = fuse.Number(1, 2000);
        var spec = new GridSpec(
            GridSpec.FusePowerW(grid["voltage_v"].Number(90, 1000) ?? (phases == 1 ? 230 : 400), fuseA ?? 0, phases),
            grid["export_limit_w"].Number(0, 1e7) ?? double.PositiveInfinity,
            grid["other_load_w"].Number(0, 1e7) ?? 0,
            devices.Any(device => device.Role == DeviceRole.Meter),
            grid["meter_lag"].Duration("0s", "30s") ?? TimeSpan.FromSeconds(3)
        )
        {
            FuseA = fuseA ?? 0,
        };
        if (fuseA is not null && spec.OtherLoadW >= spec.FuseLimitW)
        {
            grid["other_load_w"]
                .Error("The other loads leave nothing of the fuse for the converters", $"Keep other_load_w below {spec.FuseLimitW:0}");
        }

        return spec;
    }

    private static SimulationSettings ReadSimulation(Section section, SiteSpec site)
    {
        var (start, sources) = (
            section["start_soc_percent"],
            site.Network?.Nodes.Where(node => node.Source is not null).Select(node => node.Name) ?? []
        );
        var commonSoc = start.IsSection ? null : start.Percent();
        return new SimulationSettings(
            site.Batteries.Select(battery => battery.Name)
                .Union(sources)
                .ToDictionary(name => name, name => (start.IsSection ? start.Section()[name].Percent() : commonSoc) ?? 0.5),
            section["bus_capacitance_f"].Number(0.0001, 10) ?? 0.01,
            site.Topology == Topology.Rack ? section["pv_w"].Number(0, 1e7) ?? 0 : 0,
            (site.Topology == Topology.Network ? section["ambient_c"].Number(-40, 70) : null) ?? 25,
            site.Converters.ToDictionary(
                converter => converter.Name,
                converter => section["cooling"].Section()[converter.Name].Number(0.1, 10) ?? 1
            )
        );
    }
}
