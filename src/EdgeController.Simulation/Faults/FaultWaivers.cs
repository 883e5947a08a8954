using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Devices;
using EdgeController.Simulation.Emulators;
using EdgeController.Simulation.Plant;

namespace EdgeController.Simulation.Faults;

/// <summary>What can be expected of a site under the faults that were injected. It knows those and the plant, and nothing that the controller thinks.</summary>
internal sealed class FaultWaivers : IRuleWaivers
{
    // Below this part of their ratings, the sources can surely carry the loads.
    private const double UsablePart = 0.9;
    private const double FusePartAfterLosses = 0.95;
    private const double NearlyEmptySoc = 0.05;

    // Without its BMS, a battery on the bus is held by voltage alone, which leaves it this much current.
    private const double BlindHoldA = 2;
    private const double BlindHoldLoadPart = 0.15;

    private static readonly TimeSpan BackOffAndListening = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan TimeToLearnOfLimit = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan TimeToLearnOfAcLoad = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan TimeToUnmaskMeter = TimeSpan.FromSeconds(25);

    private readonly SitePlant _plant;
    private readonly Func<bool> _isServiceRunning;
    private readonly TimeSpan _recovery;
    private readonly string? _meter;
    private readonly string? _io;
    private readonly double[] _usableA;
    private readonly RecentValues[] _dischargeLimitsA;
    private readonly RecentValues _otherAcW = new(TimeToLearnOfAcLoad);
    private readonly RecentValues _unmaskedOtherAcW = new(TimeToUnmaskMeter);
    private TimeSpan _hostAwayUntil;
    private TimeSpan _strategyAwayUntil;
    private TimeSpan _busExcusedUntil;
    private bool _isMeterReversed;
    private bool _hasChanceFault;

    public FaultWaivers(SitePlant plant, EmulatedSite devices, Func<bool> isServiceRunning)
    {
        _plant = plant;
        _isServiceRunning = isServiceRunning;
        var longestStart = plant.Spec.Converters.Select(c => c.StartDelay).DefaultIfEmpty().Max();
        _recovery = BackOffAndListening + longestStart + 3 * plant.Spec.Settings.Period;
        _meter = devices.All.FirstOrDefault(device => device.Spec.Role == DeviceRole.Meter)?.Spec.Name;
        _io = devices.All.FirstOrDefault(device => device.Spec.Role == DeviceRole.Io)?.Spec.Name;
        _usableA = new double[plant.Batteries.Length];
        _dischargeLimitsA = [.. plant.Batteries.Select(_ => new RecentValues(TimeToLearnOfLimit + 3 * plant.Spec.Settings.Period))];
        Impairments = new Impairments(devices, _recovery);
    }

    public Impairments Impairments { get; }

    public Orders Orders { get; set; }

    public bool IsHostAway => _plant.Now < _hostAwayUntil;

    public bool MustHoldBus => _plant.Now >= _busExcusedUntil;

    public bool SeesEmergencyStop => !IsHostAway && !IsImpaired(_io);

    public bool IsSiteSound => !IsHostAway && _plant.Now >= _strategyAwayUntil && Impairments.AreNone;

    public bool IsUnsettled => _hasChanceFault;

    public bool IsDisturbed => Impairments.ChangedAt == _plant.Now;

    public (double ImportW, double ExportW) UnseenGridW { get; private set; }

    private bool IsBatteryOnBus => _plant.Spec.Topology == Topology.BatteryBus;

    public bool Commands(PlantConverter converter) => !IsHostAway && !IsImpaired(converter.Spec.Name);

    public bool Works(PlantConverter converter) =>
        converter is { Faults: ConverterFaults.None or ConverterFaults.BusOverVoltage, IsRestarting: false }
        && !Impairments.Of(converter.Spec.Name).HasFlag(Impairment.Failed);

    // Silence is no excuse where a converter stands between battery and bus: it must then be told to carry nothing.
    public bool LearnsLimitsOf(PlantBattery battery)
    {
        if (IsBatteryOnBus)
            return BmsImpairment(battery) == Impairment.None;

        foreach (var converter in _plant.Converters)
        {
            if (battery.IsCarriedBy(converter) && !Commands(converter))
                return false;
        }

        return !BmsImpairment(battery).HasFlag(Impairment.Misleading);
    }

    public (double ChargeA, double DischargeA) UnavoidableA(PlantBattery battery)
    {
        if (!IsBatteryOnBus)
            return StrayA(battery);

        // A battery on the bus takes whatever the converters do not.
        var demandW = _plant.LoadDemandW;
        var pvW = 0.0;
        foreach (var converter in _plant.Converters)
        {
            demandW -= Commands(converter) ? 0 : converter.PowerW;
            pvW += Commands(converter) && converter.Spec.IsPv ? converter.PowerW : 0;
        }

        var blindA = BmsImpairment(battery) == Impairment.None ? 0 : BlindHoldA + BlindHoldLoadPart * Math.Abs(demandW) / battery.VoltageV;
        var reliefW = UsablePart * (GridCapacityW(mustObey: true) + pvW);
        return (blindA + Math.Max(0, -demandW) / battery.VoltageV, blindA + Math.Max(0, demandW - reliefW) / battery.VoltageV);
    }

    public void Update(IReadOnlyList<Fault> active)
    {
        var now = _plant.Now;
        if (Impairments.Update(active, now))
            _isMeterReversed = Impairments.Lingering.Any(fault => fault.Kind == FaultKind.Reverse && fault.Target == _meter);

        _hasChanceFault = false;
        for (var i = 0; i < active.Count; i++)
        {
            _hasChanceFault |= active[i] is { Kind: FaultKind.Drop, Amount: < 1 } or { Kind: FaultKind.Corrupt or FaultKind.Delay };
            _hostAwayUntil = active[i].Kind == FaultKind.Stall ? now + _recovery : _hostAwayUntil;
            _strategyAwayUntil = active[i].Kind == FaultKind.StrategyThrows ? now + _recovery : _strategyAwayUntil;
        }

        _hostAwayUntil = _isServiceRunning() ? _hostAwayUntil : now + _recovery;
        _strategyAwayUntil = Orders.IsHalted ? now + _recovery : _strategyAwayUntil;
        _otherAcW.Add(_plant.OtherAcW, now);
        _unmaskedOtherAcW.Add(_plant.OtherAcW, now);
        UnseenGridW = UnseenByMeter();
        if (!CouldHoldBus())
            _busExcusedUntil = now + _recovery;
    }

    private bool IsImpaired(string? device) => device is not null && Impairments.Of(device) != Impairment.None;

    private Impairment BmsImpairment(PlantBattery battery)
    {
        var all = Impairment.None;
        for (var i = 0; i < battery.Spec.Bms.Count; i++)
            all |= Impairments.Of(battery.Spec.Bms[i]);
        return all;
    }

    /// <summary>A stray load flows whatever we do. It comes on top of a limit until a controller can measure it and act.</summary>
    private (double ChargeA, double DischargeA) StrayA(PlantBattery battery)
    {
        var strayA = battery.StrayW / battery.VoltageV;
        var flowA = strayA == 0 || LearnsLimitsOf(battery) ? strayA : battery.CurrentA;
        return (Math.Max(0, -flowA), Math.Max(0, flowA));
    }

    private (double ImportW, double ExportW) UnseenByMeter()
    {
        if (_meter is not null && !IsImpaired(_meter))
            return default;

        // The site file's AC load is all that a controller can assume. A false reading is believed until our own steps unmask it.
        var otherW = _plant.OtherAcW;
        var importW = Math.Max(0, otherW - _plant.Spec.Grid.OtherLoadW);
        var exportW = Math.Max(0, -otherW);
        if (_meter is null || !Impairments.Of(_meter).HasFlag(Impairment.Misleading))
            return (importW, exportW);

        var changeW = _unmaskedOtherAcW.Most - _unmaskedOtherAcW.Least;
        var isFresh = changeW > 0 || _plant.Now - Impairments.ChangedAt < TimeToUnmaskMeter;
        var misledW = _isMeterReversed && isFresh ? Math.Abs(_plant.Grid.ConvertersW) : changeW;
        return (Math.Max(importW, misledW), Math.Max(exportW, misledW));
    }

    /// <param name="mustObey">Otherwise one that we cannot reach or believe counts too: it still holds a bus in its fallback.</param>
    private double GridCapacityW(bool mustObey)
    {
        var ratingW = 0.0;
        var takenW = 0.0;
        foreach (var converter in _plant.Converters)
        {
            if (converter.Spec.Role == ConverterRole.Grid && Works(converter) && (!mustObey || Commands(converter)))
                ratingW += converter.Spec.RatingW;
            else
                takenW += Math.Max(0, converter.ImportW);
        }

        var grid = _plant.Spec.Grid;
        var isMetered = _meter is not null && !IsImpaired(_meter) && !IsHostAway;
        var otherW = Math.Max(_otherAcW.Most, isMetered ? 0 : grid.OtherLoadW);
        return Math.Clamp(FusePartAfterLosses * (grid.FuseLimitW - otherW - takenW), 0, ratingW);
    }

    private bool CouldHoldBus()
    {
        if (_plant.Spec.Topology == Topology.Network)
            return !IsHostAway;
        if (!_plant.Spec.IsHeldByConverters)
            return _plant.Battery is { IsPresent: true, Soc: > NearlyEmptySoc };

        var capacityW = GridCapacityW(mustObey: false);
        for (var i = 0; i < _usableA.Length; i++)
            capacityW += BatteryCapacityW(i);
        return capacityW > 0 && _plant.LoadDemandW - _plant.PvW < UsablePart * capacityW;
    }

    // A battery whose BMS is not heard may not be used, and a converter that hears nothing from us keeps its last limit.
    private double BatteryCapacityW(int index)
    {
        var battery = _plant.Batteries[index];
        var converter = _plant[battery.Spec.Converter!];
        var voltageRoomA = battery.CurrentA + (battery.VoltageV - battery.Bms.DischargeVoltageV) / battery.ResistanceOhm;
        var limitA = Math.Min(battery.Bms.DischargeLimitA, voltageRoomA / 2) - Math.Max(0, battery.StrayW) / battery.VoltageV;
        _dischargeLimitsA[index].Add(Math.Max(0, limitA), _plant.Now);

        var isSpent = _plant.Spec.Topology == Topology.Droop && battery.Bms.Soc < battery.Spec.Window.Min + battery.Spec.TaperWidth;
        var allowedA = BmsImpairment(battery) != Impairment.None || !Works(converter) || isSpent ? 0 : _dischargeLimitsA[index].Least;
        _usableA[index] = Commands(converter) ? allowedA : Math.Min(_usableA[index], allowedA);
        return Math.Min(converter.Spec.RatingW, _usableA[index] * battery.VoltageV);
    }
}
