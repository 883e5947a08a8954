namespace EdgeController.Simulation.Plant;

public enum ViolationKind
{
    BusOutOfBand,
    BusUnheld,
    BmsLimit,
    ConverterLimit,
    GridLimit,
}

public sealed record Violation(ViolationKind Kind, TimeSpan At, string Detail);

/// <summary>Counts violations from the plant's own state, once each time one begins. It takes nothing from the controller.</summary>
internal sealed class Referee
{
    private const int MostKept = 100;

    private readonly DcPlant _plant;
    private readonly List<Violation> _violations = [];
    private readonly Watch _band;
    private readonly Watch _holder;
    private readonly Watch _bms;
    private readonly Watch _grid;
    private readonly Watch[] _ratings;
    private (double ChargeA, double DischargeA) _bmsLimits;

    public Referee(DcPlant plant)
    {
        _plant = plant;
        var threeCycles = 3 * plant.Spec.Settings.Period;
        _band = new Watch(TimeSpan.Zero);
        _holder = new Watch(TimeSpan.FromSeconds(1) + threeCycles);
        _bms = new Watch(TimeSpan.FromSeconds(4) + threeCycles);
        _grid = new Watch(2 * (plant.Spec.Grid.MeterLag + TimeSpan.FromSeconds(2)) + 2 * threeCycles);
        _ratings = [.. plant.Converters.Select(_ => new Watch(TimeSpan.Zero))];
        foreach (var converter in plant.Converters)
            converter.Released += OnReleased;
    }

    public int Count { get; private set; }

    /// <summary>The first hundred.</summary>
    public IReadOnlyList<Violation> Violations => _violations;

    public void Inspect()
    {
        var (now, bus, grid) = (_plant.Now, _plant.Spec.Bus, _plant.Spec.Grid);
        if (_band.Begins(_plant.BusV < bus.MinV || _plant.BusV > bus.MaxV, now))
            Record(ViolationKind.BusOutOfBand, $"the bus is at {_plant.BusV:0.0} V");
        if (_holder.Begins(!Array.Exists(_plant.Converters, static c => c.IsInVoltageMode || c.IsHeldByBand), now))
            Record(ViolationKind.BusUnheld, "no converter regulates the bus");
        if (_grid.Begins(_plant.Grid.PowerW > 1.01 * grid.FuseLimitW || -_plant.Grid.PowerW > 1.01 * grid.ExportLimitW + 10, now))
            Record(ViolationKind.GridLimit, $"the grid carries {_plant.Grid.PowerW:0} W");
        for (var i = 0; i < _ratings.Length; i++)
        {
            var converter = _plant.Converters[i];
            if (_ratings[i].Begins(Math.Abs(converter.PowerW) > 1.01 * converter.Spec.RatingW, now))
                Record(ViolationKind.ConverterLimit, $"{converter.Spec.Name} carries {converter.PowerW:0} W");
        }

        if (_plant.Battery is not { Bms: var bms } battery)
            return;

        // Each new limit has its own reaction time.
        var isNewLimit = _bmsLimits != (bms.ChargeLimitA, bms.DischargeLimitA);
        _bmsLimits = (bms.ChargeLimitA, bms.DischargeLimitA);
        if (_bms.Begins(!isNewLimit && bms.IsExceededBy(battery.CurrentA), now))
            Record(ViolationKind.BmsLimit, $"the battery carries {battery.CurrentA:0.0} A");
    }

    // A fault earns a reaction time. A command that breaks before it makes earns none.
    private void OnReleased(PlantConverter converter)
    {
        if (!Array.Exists(_plant.Converters, static c => c.IsInVoltageMode))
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
