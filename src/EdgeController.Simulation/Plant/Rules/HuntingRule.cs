namespace EdgeController.Simulation.Plant;

/// <summary>The control settles: the bus is not handed to and fro, power does not swing by itself, and a BMS is not tripped again and again.</summary>
internal sealed class HuntingRule : Rule
{
    private const int MostHandovers = 8;
    private const int MostSwings = 6;
    private const int MostTrips = 3;
    private const double SwingPart = 0.05;
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan TripWindow = TimeSpan.FromSeconds(70);

    private readonly RateWatch _handovers;
    private readonly RateWatch _swings;
    private readonly RateWatch[] _trips;
    private readonly double _swingW;
    private readonly Predicate<PlantConverter> _isOtherHolder;
    private readonly Predicate<PlantConverter> _hasJustStarted;
    private PlantConverter? _holder;
    private (double LoadW, double PvW, double OtherW, double ChargeA, double DischargeA) _conditions;
    private double _turningPointW;
    private int _direction = 1;

    public HuntingRule(SitePlant plant)
        : base(plant)
    {
        _handovers = new RateWatch(plant, MostHandovers, Window);
        _swings = new RateWatch(plant, MostSwings, Window);
        _trips = [.. plant.Batteries.Select(_ => new RateWatch(plant, MostTrips, TripWindow))];
        _isOtherHolder = converter => converter.IsInVoltageMode && converter.Spec.Role != _holder!.Spec.Role;

        // A start moves the others' power once. Starts that come too often are chatter.
        _hasJustStarted = converter => converter.StartTimes is [.., var at] && at == plant.Now;
        _swingW = SwingPart * plant.Spec.GridConverters.Sum(converter => converter.RatingW);
    }

    private bool IsBound => !Waivers.IsUnsettled && IsDispatching;

    public override void Inspect()
    {
        var isHandedOver = IsHandedOver();
        var hasSwung = HasSwung();
        if (Waivers.IsDisturbed)
            _handovers.Forget();

        Tally(ViolationKind.Hunting, Waivers.IsUnsettled);
        if (_handovers.Begins(isHandedOver && IsBound))
            Record(ViolationKind.Hunting, $"the bus was handed over more than {MostHandovers} times in a minute");
        if (_swings.Begins(hasSwung && IsBound))
            Record(ViolationKind.Hunting, $"the grid's power swung more than {MostSwings} times in a minute, under a steady load");

        for (var i = 0; i < _trips.Length; i++)
        {
            var battery = Plant.Batteries[i];
            var hasTripped = battery.Bms.TripTimes is [.., var at] && at == Plant.Now;
            if (_trips[i].Begins(hasTripped && Waivers.LearnsLimitsOf(battery) && Waivers.UnavoidableA(battery).ChargeA == 0))
                Record(ViolationKind.Hunting, $"the BMS of {battery.Spec.Name} was tripped more than {MostTrips} times in 70 s");
        }
    }

    // While two converters share the bus, the handover is not complete.
    private bool IsHandedOver()
    {
        if (_holder is { IsInVoltageMode: true } || Array.Find(Plant.Converters, static c => c.IsInVoltageMode) is not { } heir)
            return false;

        var isNew = _holder is not null && heir != _holder;
        _holder = heir;
        return isNew;
    }

    private bool HasSwung()
    {
        var bms = Plant.Battery?.Bms;
        var conditions = (Plant.LoadDemandW, Plant.PvAvailableW, Plant.Grid.OtherLoadW, bms?.ChargeLimitA ?? 0, bms?.DischargeLimitA ?? 0);
        if (conditions != _conditions || Waivers.IsDisturbed || Array.Exists(Plant.Converters, _hasJustStarted))
            _swings.Forget();
        _conditions = conditions;

        // Holders share the load by droop during a handover, and handovers are counted by themselves.
        if (_holder is not null && Array.Exists(Plant.Converters, _isOtherHolder))
            return false;

        var powerW = Plant.Grid.ConvertersW;
        var backW = _direction * (_turningPointW - powerW);
        var hasTurned = _swingW > 0 && backW > _swingW;
        if (hasTurned)
            _direction = -_direction;
        if (hasTurned || backW < 0)
            _turningPointW = powerW;
        return hasTurned;
    }
}
