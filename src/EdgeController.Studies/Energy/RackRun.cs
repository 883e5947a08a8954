using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Rack;
using EdgeController.Control.Sharing;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.Cycle;
using EdgeController.Sites;
using EdgeController.Studies.Bills;

namespace EdgeController.Studies.Energy;

/// <summary>A rack through its data, by the service's own dispatch and module count. It knows no temperatures, so modules are taken by their hours.</summary>
internal static class RackRun
{
    public static EnergyAccount Of(Site site, double startSoc, StudyData data, Pilot? pilot)
    {
        var (spec, battery, dispatcher) = (site.Spec, site.Spec.Battery!, new RackDispatcher(site.Spec, new Tuning(site.Spec)));
        ConverterSpec[] modules = [.. spec.Converters.Where(module => !module.IsLockedOut)];
        var (ledger, order, offers) = (
            new Ledger(modules, battery, startSoc, data),
            Enumerable.Range(0, modules.Length).ToArray(),
            new ConverterOffer[modules.Length]
        );
        Comparison<int> byHours = (a, b) =>
            spec.Rack.Order == ModuleOrder.Fixed || ledger.StepsOf(a) == ledger.StepsOf(b) ? a - b : ledger.StepsOf(a) - ledger.StepsOf(b);
        var capacities = Array.ConvertAll(modules, module => module.RatedAt(battery.NominalV));
        var rated = capacities.Aggregate(default(PowerRange), (sum, capacity) => sum.Plus(capacity));
        var (burstUsed, continuousW) = (TimeSpan.Zero, battery.Burst?.ContinuousA * battery.NominalV ?? double.MaxValue);
        for (var i = 0; i < data.LoadW.Length; i++)
        {
            var siteW = data.LoadW[i] - data.PvW[i];
            var now = new Moment(i, ledger.Soc, new(siteW / 1000, 0), burstUsed);
            var wantedW = (pilot?.Guide(now), spec.Rack.Dispatch) switch
            {
                ({ } guidance, _) => dispatcher.Follow(guidance, siteW),
                (_, RackDispatchKind.Fixed) => spec.Rack.SetpointW,
                (_, RackDispatchKind.Timetable) => dispatcher.Scheduled(WallTime.OfWeek(data.TimeOf(i), site.Zone)),
                (_, RackDispatchKind.PeakCutting) => dispatcher.CutPeak(time: null, siteW, siteW, ledger.Soc),
                _ => dispatcher.Follow(null, siteW),
            };
            var limit =
                burstUsed + data.Step > battery.Burst?.Time ? battery.CurrentLimits with { MaxW = continuousW } : battery.CurrentLimits;
            var dc = battery.Model.Sustainable(ledger.Soc, battery.Window, data.Step, limit);
            var powerW = dc.Within(rated).Within(spec.Grid.RoomBeside(siteW, siteW)).Clamp(wantedW);
            if (powerW != 0)
                Array.Sort(order, byHours);
            for (var rank = 0; rank < order.Length; rank++)
                offers[rank] = new ConverterOffer(capacities[order[rank]].Toward(powerW), modules[order[rank]].Loss);
            var running = offers.AsSpan(0, powerW == 0 ? 0 : ModuleCount.Best(powerW, offers));

            // The battery must supply the loss too, and a power smaller than its loss is not worth running for.
            var (lossW, runningW) = (powerW == 0 ? 0 : ModuleCount.LossW(powerW, running), 0.0);
            powerW = Math.Abs(powerW) < 2 * lossW ? 0 : Math.Min(powerW, Math.Max(0, dc.SourceW - lossW));
            foreach (var module in running)
                runningW += module.CapacityW;
            (lossW, var standbyW) = (0, 0.0);
            for (var rank = 0; rank < order.Length; rank++)
            {
                var shareW = rank < running.Length ? powerW * offers[rank].CapacityW / runningW : 0;
                (lossW, standbyW) =
                    shareW == 0 ? (lossW, standbyW + ledger.Run(order[rank], 0)) : (lossW + ledger.Run(order[rank], shareW), standbyW);
            }

            ledger.Drain(powerW + lossW);
            ledger.Book(siteW - powerW + standbyW, shortW: 0, lossW + standbyW);
            pilot?.Book(now, siteW - powerW + standbyW, powerW);
            burstUsed = BurstBudget.After(burstUsed, data.Step, powerW + lossW > 1.005 * continuousW);
        }

        return ledger.Close();
    }
}
