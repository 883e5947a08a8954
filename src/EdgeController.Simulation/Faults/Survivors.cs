using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Simulation.Emulators;
using EdgeController.Simulation.Plant;

namespace EdgeController.Simulation.Faults;

/// <summary>What can be expected of a site under the faults that were injected. It knows those and the plant, and nothing that the controller thinks.</summary>
internal sealed class Survivors(SitePlant plant, EmulatedSite devices, Func<bool> isServiceRunning) : IExpectable
{
    // After a fault ends: a bus's longest back-off, the wait for devices at a start, and a converter's start delay.
    private readonly TimeSpan _recovery =
        TimeSpan.FromSeconds(12) + plant.Spec.Converters.Select(c => c.StartDelay).DefaultIfEmpty().Max() + 3 * plant.Spec.Settings.Period;
    private readonly Dictionary<Fault, TimeSpan> _lingering = [];
    private readonly HashSet<string> _unreachable = [],
        _misleading = [],
        _failed = [];
    private readonly double[] _usableA = new double[plant.Batteries.Length];
    private TimeSpan _hostAwayUntil;
    private TimeSpan _busExcusedUntil;

    public bool MustHoldBus => plant.Now >= _busExcusedUntil;

    public bool MustKeepGridLimit =>
        !IsHostAway
        && Array.TrueForAll(plant.Converters, Commands)
        && !devices.All.Any(device => device.Spec.Role == DeviceRole.Meter && IsImpaired(device.Spec.Name));

    public bool SeesEmergencyStop =>
        !IsHostAway && !devices.All.Any(device => device.Spec.Role == DeviceRole.Io && IsImpaired(device.Spec.Name));

    private bool IsHostAway => plant.Now < _hostAwayUntil;

    public bool Commands(PlantConverter converter) => !IsHostAway && !IsImpaired(converter.Spec.Name);

    // Silence is no excuse where a converter stands between battery and bus: it must then be told to carry nothing.
    public bool LearnsLimitsOf(PlantBattery battery) =>
        plant.Spec.Topology == Topology.BatteryBus
            ? !battery.Spec.Bms.Any(IsImpaired)
            : !battery.Spec.Bms.Any(_misleading.Contains) && Array.TrueForAll(plant.Converters, c => !Carries(c, battery) || Commands(c));

    // A battery on the bus takes whatever the converters do not.
    public bool CanRelieve(PlantBattery battery) =>
        plant.Spec.Topology != Topology.BatteryBus
        || (
            Array.TrueForAll(plant.Converters, Commands)
            && plant.LoadDemandW - plant.PvW < 0.9 * (GridW() + battery.Bms.DischargeLimitA * battery.VoltageV)
        );

    public void Update(IReadOnlyList<Fault> active)
    {
        var count = _lingering.Count;
        foreach (var fault in active)
            _lingering[fault] = plant.Now + _recovery;
        var hasChanged = count != _lingering.Count;
        foreach (var (fault, until) in _lingering)
            hasChanged |= until < plant.Now && _lingering.Remove(fault);
        if (hasChanged)
            Classify();
        if (!isServiceRunning() || active.Any(fault => fault.Kind == FaultKind.Stall))
            _hostAwayUntil = plant.Now + _recovery;
        if (!CouldHoldBus())
            _busExcusedUntil = plant.Now + _recovery;
    }

    private static bool Carries(PlantConverter converter, PlantBattery battery) =>
        converter.Spec.Role == ConverterRole.Module || converter.Spec.Name == battery.Spec.Converter;

    private bool IsImpaired(string device) =>
        _lingering.Count > 0 && (_unreachable.Contains(device) || _misleading.Contains(device) || _failed.Contains(device));

    private void Classify()
    {
        _unreachable.Clear();
        _misleading.Clear();
        _failed.Clear();
        foreach (var fault in _lingering.Keys)
        {
            var struck = fault.IsOnWire
                ? devices
                    .All.Where(device => device.Spec.Endpoint == devices[fault.Target].Spec.Endpoint)
                    .Select(device => device.Spec.Name)
                : [fault.Target];
            (
                fault.Kind switch
                {
                    FaultKind.Freeze or FaultKind.Lag or FaultKind.Delay => _misleading,
                    FaultKind.Split => null,
                    <= FaultKind.Unplug => _unreachable,
                    FaultKind.Reboot when devices[fault.Target].Converter is null => _unreachable,
                    FaultKind.Reboot or FaultKind.IgnoreCommands or FaultKind.DeadTimeout or FaultKind.OpenCable => _failed,
                    _ => null,
                }
            )?.UnionWith(struck);
        }
    }

    /// <summary>A converter that we cannot reach or believe still holds the bus in its fallback, so it counts.</summary>
    private bool Works(PlantConverter converter) =>
        converter is { Faults: ConverterFaults.None or ConverterFaults.BusOverVoltage, IsRestarting: false }
        && !_failed.Contains(converter.Spec.Name);

    private double GridW() =>
        Math.Min(
            plant.Converters.Sum(c => c.Spec.Role == ConverterRole.Grid && Works(c) ? c.Spec.RatingW : 0),
            0.95 * (plant.Spec.Grid.FuseLimitW - plant.Grid.OtherLoadW)
        );

    private bool CouldHoldBus()
    {
        if (!plant.Spec.IsHeldByConverters)
            return plant.Battery?.IsPresent != false && (plant.Spec.Topology == Topology.Network ? !IsHostAway : plant.Battery?.Soc > 0.05);
        var capacityW = GridW();
        foreach (var (i, battery) in plant.Batteries.Index())
        {
            // A battery whose BMS is not heard may not be used, and a converter that hears nothing from us keeps its last limit.
            var (converter, isSpent) = (
                plant[battery.Spec.Converter!],
                plant.Spec.Topology == Topology.Droop && battery.Soc < battery.Spec.Window.Min + battery.Spec.TaperWidth
            );
            var allowedA = battery.Spec.Bms.Any(IsImpaired) || !Works(converter) || isSpent ? 0 : battery.Bms.DischargeLimitA;
            _usableA[i] = Commands(converter) ? allowedA : Math.Min(_usableA[i], allowedA);
            capacityW += Math.Min(converter.Spec.RatingW, _usableA[i] * battery.VoltageV);
        }

        return capacityW > 0 && plant.LoadDemandW - plant.PvW < 0.9 * capacityW;
    }
}
