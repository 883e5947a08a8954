using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Plant.Dc;
using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Simulation.Plant.Network;
using EdgeController.Simulation.Plant.Rack;
using EdgeController.Sites;
using NodaTime;

namespace EdgeController.Simulation.Plant;

/// <summary>The physical site. It knows nothing of the controller.</summary>
/// <param name="speed">Of the demand profile, charge and heat. Timeouts and delays keep their time.</param>
internal abstract class SitePlant(Site site, DemandProfile demand, double speed)
{
    public SiteSpec Spec => site.Spec;

    public DemandProfile Demand { get; set; } = demand;

    /// <summary>On top of the profile.</summary>
    public double ExtraLoadW { get; set; }

    public abstract PlantConverter[] Converters { get; }

    public AcGrid Grid { get; } = new();

    public PlantBattery[] Batteries { get; } =
    [.. site.Spec.Batteries.Select(battery => new PlantBattery(battery, site.Simulation.StartSocs[battery.Name]))];

    public PlantBattery? Battery => Batteries is [var first, ..] ? first : null;

    /// <summary>At the terminals of all batteries, positive when discharging.</summary>
    public virtual double StorageW => Batteries.Sum(battery => battery.VoltageV * battery.CurrentA);

    public virtual double? Soc => Batteries.Average(battery => (double?)battery.Soc);

    /// <summary>Only its changes have a meaning.</summary>
    public virtual double StoredWh => Batteries.Sum(battery => battery.StoredWh);

    /// <summary>In converters, cables, cells and stray loads. PV is counted after its converters.</summary>
    public virtual double LossW =>
        Batteries.Sum(battery => battery.LossW + battery.StrayW) + Converters.Sum(c => c.Spec.IsPv ? 0 : c.LossW);

    /// <summary>The last step, as charge and heat saw it.</summary>
    public TimeSpan SlowStep { get; private set; }

    /// <summary>Sees every new state before the referee does.</summary>
    public Action? BeforeInspection { get; set; }

    /// <summary>By the device's name.</summary>
    public IReadOnlyDictionary<string, DeviceInstruments> Instruments { get; private set; } = null!;

    public DeviceInstruments? MeterInstruments =>
        site.Devices.FirstOrDefault(device => device.Role == DeviceRole.Meter) is { } meter ? Instruments[meter.Name] : null;

    /// <summary>The AC load less any AC-coupled PV, beside our converters.</summary>
    public double OtherAcW => Grid.PowerW - Grid.ConvertersW;

    public Panel Panel { get; } = new(site);

    public Referee Referee => field ??= new Referee(this);

    public TimeSpan Now { get; private set; }

    public Instant WallTime =>
        Demand.Load.Start + Duration.FromTicks((Now * speed).Ticks % (Demand.Load.End - Demand.Load.Start).BclCompatibleTicks);

    /// <summary>Like <see cref="WallTime"/>, but it runs on when the profile repeats.</summary>
    public Instant RunningTime => Demand.Load.Start + Duration.FromTimeSpan(Now * speed);

    /// <summary>Of the DC bus, or of a rack's DC link.</summary>
    public abstract double BusV { get; }

    /// <summary>Of all loads, shed or not.</summary>
    public double WholeDemandW { get; private set; }

    /// <summary>Of the loads that their relays have connected.</summary>
    public double LoadDemandW => Panel.ConnectedLoad * WholeDemandW;

    public abstract double LoadSuppliedW { get; }

    public double PvAvailableW { get; private set; }

    public abstract double PvW { get; }

    public double UnservedWh { get; private set; }

    public PlantConverter this[string name] => Converters.First(converter => converter.Spec.Name == name);

    public static SitePlant For(Site site, DemandProfile demand, double speed = 1, Imperfections? imperfections = null)
    {
        SitePlant plant = site.Spec.Topology switch
        {
            Topology.Rack => new RackPlant(site, demand, speed),
            Topology.Network => new NetworkPlant(site, demand, speed),
            _ => new DcPlant(site, demand, speed),
        };
        plant.Adopt(imperfections ?? Imperfections.None);
        plant.Referee.Begin();
        return plant;
    }

    public void AdvanceTo(TimeSpan now)
    {
        if (now <= Now)
            return;
        var (step, slowStep) = (now - Now, (now - Now) * speed);
        (Now, SlowStep) = (now, slowStep);
        Panel.Step(step);
        foreach (var battery in Batteries)
            battery.IsSwitchedIn = Panel.AreContactorsClosed;
        (WholeDemandW, PvAvailableW) = (Math.Max(0, Demand.Load.At(now * speed) + ExtraLoadW), Math.Max(0, Demand.Pv.At(now * speed)));
        Solve(step, slowStep);
        UnservedWh += (LoadDemandW - LoadSuppliedW) * slowStep.TotalHours;
        BeforeInspection?.Invoke();
        Referee.Inspect();
    }

    protected abstract void Solve(TimeSpan step, TimeSpan slowStep);

    private void Adopt(Imperfections imperfections)
    {
        Instruments = DeviceInstruments.Of(site, imperfections);
        foreach (var converter in Converters)
            converter.Instruments = Instruments[converter.Spec.Name];
        foreach (var battery in Batteries)
            battery.Errors = imperfections.OfBattery(battery.Spec.Name);
    }
}
