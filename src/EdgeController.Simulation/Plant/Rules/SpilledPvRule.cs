using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Simulation.Plant;

/// <summary>PV is not held back while the loads, the battery or the grid could take it.</summary>
internal sealed class SpilledPvRule : Rule
{
    private const double ToleratedPart = 0.05;
    private const double UsablePart = 0.9;

    // A controller may stop this far inside the window, and be careful for this long with a BMS that has cut its limit.
    private const double SocMargin = 0.04;
    private static readonly TimeSpan CarefulFor = TimeSpan.FromMinutes(12);

    private readonly ExcessWatch _watch;
    private readonly RecentValues[] _chargeLimitsA;
    private readonly double _toleratedW;

    public SpilledPvRule(SitePlant plant)
        : base(plant)
    {
        _watch = ExcessAfter(20);
        _chargeLimitsA = [.. plant.Batteries.Select(_ => new RecentValues(CarefulFor))];
        _toleratedW = ToleratedPart * plant.Converters.Sum(converter => converter.Spec.IsPv ? converter.Spec.RatingW : 0);
    }

    public override void Inspect()
    {
        for (var i = 0; i < _chargeLimitsA.Length; i++)
            _chargeLimitsA[i].Add(Plant.Batteries[i].Bms.ChargeLimitA, Plant.Now);

        var spilledW = 0.0;
        foreach (var converter in Plant.Converters)
            spilledW += converter is { Spec.IsPv: true, State: ConverterState.Running } ? converter.Capacity.SourceW - converter.PowerW : 0;

        // A plan gives PV up at a negative price, and an operator may forbid the battery to take it.
        var isChosen = Plant.Spec.IsPlanned || Waivers.Orders.SetpointW is not null;
        var excessW = spilledW > _toleratedW && !isChosen ? Math.Min(spilledW, GridRoomW() + BatteryRoomW()) - _toleratedW : 0;
        Tally(ViolationKind.SpilledPv, excessW > 0 && !Waivers.IsSiteSound);
        if (_watch.Begins(excessW > 0 && Waivers.IsSiteSound && IsDispatching ? excessW : 0))
            Record(ViolationKind.SpilledPv, $"{spilledW:0} W of PV are not used");
    }

    private double GridRoomW()
    {
        var sinkW = 0.0;
        var presentW = 0.0;
        foreach (var converter in Plant.Converters)
        {
            if (converter is not { Spec.Role: ConverterRole.Grid, Faults: ConverterFaults.None })
                continue;
            sinkW += converter.Spec.SinkRatingW;
            presentW += converter.PowerW;
        }

        return presentW + UsablePart * Math.Min(sinkW, Plant.Spec.Grid.MostExportW);
    }

    private double BatteryRoomW()
    {
        var roomW = 0.0;
        foreach (var (i, battery) in Plant.Batteries.Index())
        {
            var converter = Plant[battery.Spec.Converter!];
            var isFull = battery.Bms.Soc > battery.Spec.Window.Max - battery.Spec.TaperWidth - SocMargin;
            var voltageRoomA = (battery.Bms.ChargeVoltageV - battery.VoltageV) / battery.ResistanceOhm - battery.CurrentA;
            var limitW = Math.Min(_chargeLimitsA[i].Least, voltageRoomA / 2) * battery.VoltageV + Math.Min(0, battery.StrayW);
            var sinkW = isFull || converter.Faults != ConverterFaults.None ? 0 : Math.Clamp(limitW, 0, converter.Capacity.SinkW);
            roomW += converter.PowerW + UsablePart * sinkW;
        }

        return roomW;
    }
}
