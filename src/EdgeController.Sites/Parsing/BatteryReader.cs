using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Sites.Analysis;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

internal sealed class BatteryReader(IReadOnlyList<DeviceEntry> devices, Topology topology)
{
    private readonly HashSet<DeviceEntry> _claimed = [];
    private bool _isEveryNameKnown = true;

    public Dictionary<string, CycleLifeFit> Fits { get; } = [];

    public IReadOnlyList<BatterySpec> ReadAll(Field batteries)
    {
        var (entries, most) = (
            batteries.Section().Entries,
            topology switch
            {
                Topology.Droop => 32,
                Topology.Network => 0,
                _ => 1,
            }
        );
        foreach (var extra in entries.Skip(most))
        {
            extra.Error(
                $"This kind of site takes at most {most} of these",
                "List parallel batteries as one, with 'bms: [a, b]'; give an island a section 'droop', and a network 'sources'"
            );
            extra.Section().AcceptAllKeys();
        }

        BatterySpec[] read = [.. entries.Take(most).Select(ReadOne)];
        foreach (
            var device in devices
                .Where(device => device.Role is DeviceRole.BatteryConverter or DeviceRole.Bms && entries.Count <= most && _isEveryNameKnown)
                .Except(_claimed)
        )
        {
            device.Field.Error(
                $"'{device.Name}' belongs to no battery",
                $"Under 'batteries', name it as the {(device.Role == DeviceRole.Bms ? "'bms'" : "'converter'")} of one"
            );
        }

        if (read.Length == 0 && topology is Topology.Rack or Topology.Droop)
            batteries.Error("The site has no battery", "Describe it under 'batteries'");
        return read;
    }

    private BatterySpec ReadOne(Field field)
    {
        var section = field.Section();
        string[] members =
        [
            .. section.Required("bms", "bms").List().DefaultIfEmpty(section["bms"]).Select(name => Claim(name, DeviceRole.Bms)?.Name ?? ""),
        ];
        var converter = topology is Topology.HeldBus or Topology.Droop
            ? Claim(section.Required("converter", "battery"), DeviceRole.BatteryConverter)
            : null;
        if (topology == Topology.Rack && section["converter"].IsPresent)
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
            new BatteryModel(capacityWh, cellLossPerKw / 1000, converter?.Converter?.Loss ?? QuadraticLoss.None),
            window,
            minV ?? 0,
            maxV ?? 1500,
            section.Required("max_charge_a", "100").Number(0.1, 5000) ?? 0,
            section.Required("max_discharge_a", "100").Number(0.1, 5000) ?? 5000,
            section["force_charge_w"].Number(10, 1e6) ?? capacityWh / 10
        )
        {
            Bms = members,
            Converter = converter?.Name,
            Life = ReadLife(field, capacityWh / 1000),
        };
        return topology switch
        {
            Topology.BatteryBus => battery with
            {
                Safe = ReadSafeVoltages(section, battery),
                BmsLag = section["bms_lag"].Duration("0s", "30s") ?? battery.BmsLag,
            },
            Topology.Rack => battery with
            {
                TaperWidth = section["taper_percent"].Percent(0, 30) ?? battery.TaperWidth,
                Burst = ReadBurst(section, battery),
            },
            Topology.Droop => battery with { TaperWidth = section["taper_percent"].Percent(0, 30) ?? battery.TaperWidth },
            _ => battery,
        };
    }

    private static (double, double) ReadSafeVoltages(Section section, BatterySpec battery)
    {
        var lowV = section.Required("safe_min_v", "50.0").Number(battery.MinV, battery.MaxV);
        var highV = section.Required("safe_max_v", "54.0").Number(battery.MinV, battery.MaxV);
        if (lowV >= highV)
        {
            section["safe_max_v"]
                .Error("safe_max_v is not above safe_min_v", "Give the voltages between which the battery may be left for ever");
        }

        return (lowV ?? battery.MinV, highV ?? battery.MaxV);
    }

    private static BurstRule? ReadBurst(Section section, BatterySpec battery) =>
        section["continuous_discharge_a"].IsPresent || section["burst_time"].IsPresent
            ? new(
                section.Required("continuous_discharge_a", "41.5").Number(0.1, battery.MaxDischargeA) ?? 0,
                section.Required("burst_time", "25m").Duration("1m", "1d") ?? default
            )
            : null;

    private CycleLife? ReadLife(Field battery, double capacityKwh)
    {
        var field = battery.Section()["cycle_life"];
        var cost = (field.IsPresent ? battery.Section().Required("cost", "5500") : battery.Section()["cost"]).Number(1, 1e12) ?? 1;
        if (!field.IsPresent)
            return null;
        var life = field.Section();
        if (!life["cycles_at_depth"].IsPresent)
        {
            return new(
                life.Required("b0", "2732").Number(1, 1e7) ?? 1,
                life.Required("b1", "0.68").Number(0.01, 10) ?? 2,
                life.Required("b2", "1.64").Number(0, 10) ?? 0,
                cost,
                capacityKwh
            );
        }

        var points = life["cycles_at_depth"]
            .Section()
            .NumberTable("depth: cycles, with the depth in percent", keys: (1, 100), values: (1, 1e7));
        var fit =
            points.Count >= 3 ? CycleLifeFit.Of([.. points.Select(point => (point.Key / 100, point.Value))], cost, capacityKwh) : null;
        if (fit is not { Life: { B0: >= 1 and <= 1e7, B1: >= 0.01 and <= 10, B2: <= 10 } })
        {
            life["cycles_at_depth"]
                .Error(
                    "No cycle life can be fitted to these points",
                    "Give three or more depths, spread widely, with fewer cycles at the greater ones"
                );
        }
        else if ((Fits[battery.Key] = fit).WorstError > 0.15)
        {
            life["cycles_at_depth"]
                .Warn($"The fitted cycle life misses a point by {fit.WorstError:0 %}", "Check the points against the datasheet");
        }

        return Fits.GetValueOrDefault(battery.Key)?.Life ?? new(1, 2, 0, cost, capacityKwh);
    }

    private DeviceEntry? Claim(Field reference, DeviceRole role)
    {
        var found = devices.FirstOrDefault(device => reference.Is(device.Name) && (device.Role ?? role) == role);
        _isEveryNameKnown &= found is not null;
        if (found is not null && !_claimed.Add(found))
            reference.Error($"'{found.Name}' already belongs to a battery", "Name each device once");
        if (found is null && reference.Text() is { } name)
        {
            string[] choices = [.. devices.Where(device => device.Role == role).Select(device => device.Name)];
            reference.Error(
                $"There is no {Field.Word(role)} named {UserText.Quote(name)}",
                choices.Length > 0 ? UserText.Suggest(name, choices) : $"Add it under 'devices' with 'role: {Field.Word(role)}'"
            );
        }

        return found;
    }
}
