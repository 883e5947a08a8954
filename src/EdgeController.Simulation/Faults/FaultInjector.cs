using EdgeController.Runtime.State;
using EdgeController.Simulation.Emulators;
using EdgeController.Simulation.Plant;
using EdgeController.Simulation.Plant.Network;
using EdgeController.Sites;

namespace EdgeController.Simulation.Faults;

/// <summary>Begins and ends faults. Several may be active on one target, so each change works out anew what holds.</summary>
/// <param name="gateway">Null where only the plant is struck.</param>
internal sealed class FaultInjector(Site site, SitePlant plant, EmulatedSite devices, IGateway? gateway)
{
    private readonly List<Fault> _active = [];

    public IReadOnlyList<Fault> Active => _active;

    public bool Has(FaultKind kind) => _active.Count > 0 && _active.Exists(fault => fault.Kind == kind);

    public void Set(Fault fault, bool isActive)
    {
        if (isActive)
            _active.Add(fault);
        else
            _active.Remove(fault);

        if (fault.IsOnWire)
            SetWire(fault);
        else if (fault.Kind <= FaultKind.BmsLimit)
            SetDevice(fault, isActive);
        else
            SetSite(Find(fault.Kind, fault.Target) ?? fault, Find(fault.Kind, fault.Target) is not null);
    }

    private Fault? Find(FaultKind kind, string target) => _active.FindLast(fault => fault.Kind == kind && fault.Target == target);

    private void SetWire(Fault changed)
    {
        var endpoint = devices[changed.Target].Spec.Endpoint;
        var amounts = devices.WireOf(endpoint).Amounts;
        amounts.Clear();
        foreach (var fault in _active.Where(fault => fault.IsOnWire && devices[fault.Target].Spec.Endpoint == endpoint))
            amounts[fault.Kind] = fault.Amount;
    }

    private void SetDevice(Fault changed, bool isActive)
    {
        var device = devices[changed.Target];
        double? Amount(FaultKind kind) => Find(kind, changed.Target)?.Amount;
        bool Has(FaultKind kind) => Amount(kind) is not null;

        (device.IsPluggedIn, device.IsFrozen, device.Staleness) = (
            !Has(FaultKind.Unplug) && !Has(FaultKind.Reboot),
            Has(FaultKind.Freeze),
            TimeSpan.FromSeconds(Amount(FaultKind.Lag) ?? 0)
        );
        if (changed.Kind == FaultKind.Reverse)
            device.IsReversed = Has(FaultKind.Reverse);

        if (device.Converter is { } converter)
        {
            converter.InjectedDelivery = Amount(FaultKind.UnderDeliver) ?? 1;
            (converter.IsBroken, converter.ExtraHeatK) = (Has(FaultKind.Trip) || Has(FaultKind.Reboot), Amount(FaultKind.Overheat) ?? 0);
            (converter.IgnoresCommands, converter.IgnoresTimeout) = (Has(FaultKind.IgnoreCommands), Has(FaultKind.DeadTimeout));
            if (changed.Kind == FaultKind.Reboot && !isActive)
                devices.Reboot(changed.Target);
        }

        if (Array.Find(plant.Batteries, battery => battery.Spec.Bms.Contains(changed.Target)) is { } struck)
            SetBattery(struck);
    }

    private void SetBattery(PlantBattery battery)
    {
        double? Least(FaultKind kind) => battery.Spec.Bms.Min(name => Find(kind, name)?.Amount);

        var bms = battery.Bms;
        var limitPart = Least(FaultKind.BmsLimit) ?? 1;
        bms.IsAlarmed = Least(FaultKind.BmsAlarm) is not null;
        bms.ChargeCapA = battery.Spec.MaxChargeA * limitPart;
        bms.DischargeCapA = battery.Spec.MaxDischargeA * limitPart;
        bms.InjectedChargeV = Least(FaultKind.BmsChargeVoltage);
        bms.InjectedDischargeV = Least(FaultKind.BmsDischargeVoltage);
        bms.TripsAboveA = Least(FaultKind.BmsToggle);
        bms.SocJump = Least(FaultKind.SocJump) ?? 0;
        battery.StrayLoadW = Least(FaultKind.StrayLoad) ?? 0;
    }

    private void SetSite(Fault fault, bool isActive)
    {
        switch (fault.Kind)
        {
            case FaultKind.GridLoss:
                plant.Grid.IsPresent = !isActive;
                break;
            case FaultKind.OpenCable when plant is NetworkPlant network:
                SetCable(network, fault.Target, isClosed: !isActive);
                break;
            case FaultKind.OpenCable:
                plant[fault.Target].IsCableOpen = isActive;
                break;
            case FaultKind.EmergencyStop:
                plant.Panel.IsEmergencyPressed = isActive;
                break;
            case FaultKind.Weld:
                plant.Panel.Welds = isActive;
                break;
            case FaultKind.Kill when isActive:
                gateway?.Kill();
                break;
            case FaultKind.Kill:
                gateway?.Start();
                break;
            case FaultKind.FullDisk:
                BlockWrites(isActive);
                break;
            default:
                gateway?.Suffer(fault, isActive);
                break;
        }
    }

    private void SetCable(NetworkPlant network, string target, bool isClosed)
    {
        var spec = site.Spec.Network!;
        if (spec.Segments.ToList().FindIndex(segment => FaultTargets.NameOf(spec, segment) == target) is >= 0 and var segment)
            network.Circuit.SetSegment(segment, isClosed);
        else
            network.Circuit.SetBreaker(spec.Nodes.ToList().FindIndex(node => node.Name == target), isClosed);
    }

    // A folder in the place of each draft fails every write, as a full disk does, and needs no privilege.
    private void BlockWrites(bool isBlocked)
    {
        foreach (var path in new StateStore(gateway!.StateFolder, site.Name).DraftPaths)
        {
            if (isBlocked && !Path.Exists(path))
                Directory.CreateDirectory(path);
            else if (!isBlocked && Directory.Exists(path))
                Directory.Delete(path);
        }
    }
}
