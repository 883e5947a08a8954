using EdgeController.Control.Equipment;
using EdgeController.Simulation.Plant.Dc;

namespace EdgeController.Simulation.Plant;

public enum ViolationKind
{
    BusOutOfBand,
    BusUnheld,
    BmsLimit,
    ConverterLimit,
    GridLimit,
    Inrush,
}

public sealed record Violation(ViolationKind Kind, TimeSpan At, string Detail);

/// <summary>Counts violations from the plant's own state, once each time one begins. It takes nothing from the controller.</summary>
internal sealed class Referee
{
    private const int MostKept = 100;

    private readonly SitePlant _plant;
    private readonly List<Violation> _violations = [];
    private readonly Watch _band;
    private readonly Watch _holder;
    private readonly Watch[] _bms;
    private readonly Watch _grid;
    private readonly Watch[] _ratings;
    private readonly Watch[] _moduleCurrents;
    private readonly (double ChargeA, double DischargeA)[] _bmsLimits;
    private bool _isShutDown;
    private int _inrushes;

    public Referee(SitePlant plant)
    {
        _plant = plant;
        var threeCycles = 3 * plant.Spec.Settings.Period;

        // On a network nothing regulates the voltage: the only remedy is to shed loads, one after another.
        _band = new Watch(plant.Spec.Topology == Topology.Network ? plant.Spec.Loads.Count * (TimeSpan.FromSeconds(4) + threeCycles) : TimeSpan.Zero);
        _holder = new Watch(TimeSpan.FromSeconds(1) + threeCycles);

        // A battery on the bus takes every step first, and is relieved only by converters that must be started.
        _bms = [.. plant.Batteries.Select(_ => new Watch(TimeSpan.FromSeconds(plant.Spec.Topology == Topology.BatteryBus ? 10 : 4) + threeCycles))];
        _bmsLimits = new (double, double)[_bms.Length];
        _grid = new Watch(2 * (plant.Spec.Grid.MeterLag + TimeSpan.FromSeconds(2)) + 2 * threeCycles);
        _ratings = [.. plant.Converters.Select(_ => new Watch(TimeSpan.Zero))];
        _moduleCurrents = [.. plant.Converters.Select(_ => new Watch(TimeSpan.FromSeconds(4) + threeCycles))];
    }

    public int Count { get; private set; }

    /// <summary>The first hundred.</summary>
    public IReadOnlyList<Violation> Violations => _violations;

    public void Begin() => Array.ForEach(_plant.Converters, converter => converter.Released += OnReleased);

    public void Inspect()
    {
        if (_plant.Spec.Topology != Topology.Rack)
            InspectBus();
        InspectRatings();
        for (var i = 0; i < _bms.Length; i++)
            InspectBattery(i);
    }

    private void InspectBus()
    {
        var isInBand = _plant.BusV >= _plant.Spec.Bus.MinV && _plant.BusV <= _plant.Spec.Bus.MaxV;
        var isHeld = _plant.Spec.IsHeldByConverters
            ? Array.Exists(_plant.Converters, static c => c.IsInVoltageMode || ((DroopConverter)c).IsHeldByBand)
            : _plant.Battery?.IsPresent != false;

        // An emergency stop is meant to take the bus down, until it has come back.
        _isShutDown = _plant.Panel.IsEmergencyPressed || (_isShutDown && !(isInBand && isHeld));
        if (_band.Begins(!isInBand && !_isShutDown, _plant.Now))
            Record(ViolationKind.BusOutOfBand, $"the bus is at {_plant.BusV:0.0} V");
        if (_holder.Begins(!isHeld && !_isShutDown, _plant.Now))
            Record(ViolationKind.BusUnheld, "nothing regulates the bus");
    }

    private void InspectRatings()
    {
        var (now, grid, limits) = (_plant.Now, _plant.Grid, _plant.Spec.Grid);
        var isBeyond = grid.PowerW > 1.01 * limits.FuseLimitW || -grid.PowerW > 1.01 * limits.ExportLimitW + 10;
        if (_grid.Begins(isBeyond && grid.PowerW * grid.ConvertersW > 0, now))
            Record(ViolationKind.GridLimit, $"the grid carries {grid.PowerW:0} W");
        for (var i = 0; i < _ratings.Length; i++)
        {
            var converter = _plant.Converters[i];
            var dcW = Math.Abs(converter.PowerW + converter.LossW);
            if (_ratings[i].Begins(!converter.Spec.Rated.Scaled(1.01).Contains(converter.PowerW), now)
                | _moduleCurrents[i].Begins(converter.Spec.Role == ConverterRole.Module && dcW / 1.01 > converter.Spec.MaxCurrentA * _plant.BusV, now))
            {
                Record(ViolationKind.ConverterLimit, $"{converter.Spec.Name} carries {converter.PowerW:0} W");
            }
        }

        for (; _inrushes < _plant.Panel.Inrushes; _inrushes++)
            Record(ViolationKind.Inrush, "a contactor closed onto a link that was not precharged");
    }

    private void InspectBattery(int i)
    {
        var (battery, bms) = (_plant.Batteries[i], _plant.Batteries[i].Bms);

        // Each new limit has its own reaction time.
        var isNewLimit = _bmsLimits[i] != (bms.ChargeLimitA, bms.DischargeLimitA);
        _bmsLimits[i] = (bms.ChargeLimitA, bms.DischargeLimitA);
        if (_bms[i].Begins(!isNewLimit && bms.IsExceededBy(battery.CurrentA), _plant.Now))
            Record(ViolationKind.BmsLimit, $"{battery.Spec.Name} carries {battery.CurrentA:0.0} A");
    }

    // A fault earns a reaction time. A command that breaks before it makes earns none.
    private void OnReleased(PlantConverter converter)
    {
        if (!_isShutDown && !Array.Exists(_plant.Converters, static c => c.IsInVoltageMode))
            Record(ViolationKind.BusUnheld, $"{converter.Spec.Name} was told to let go before another held the bus");
    }

    private void Record(ViolationKind kind, string detail)
    {
        if (++Count <= MostKept)
            _violations.Add(new Violation(kind, _plant.Now, detail));
    }

    private sealed class Watch(TimeSpan reactionTime)
    {
        private TimeSpan? _since;
        private bool _isCounted;

        public bool Begins(bool isWrong, TimeSpan now)
        {
            var wasCounted = _isCounted;
            _since = isWrong ? _since ?? now : null;
            _isCounted = now - _since >= reactionTime;
            return _isCounted && !wasCounted;
        }
    }
}
