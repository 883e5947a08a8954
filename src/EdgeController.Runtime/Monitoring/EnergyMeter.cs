using EdgeController.Control.Components;
using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Runtime.Monitoring;

internal enum Counter
{
    Import,
    Export,
    Pv,
    Load,
    Charge,
    Discharge,

    /// <summary>Against the plain strategy. It is modelled, and may fall.</summary>
    Saved,
}

/// <summary>Adds up the site's powers. What is not measured is not counted.</summary>
internal sealed class EnergyMeter(SiteSpec site)
{
    private readonly double[] _kwh = new double[Enum.GetValues<Counter>().Length];
    private readonly ConverterSpec[] _grid = [.. site.GridConverters];
    private double? _twinSoc;

    /// <summary>Since the service started, by <see cref="Counter"/>.</summary>
    public double[] Kwh => [.. _kwh];

    public static bool Counts(SiteSpec site, Counter counter) =>
        counter switch
        {
            Counter.Import or Counter.Export => site.Topology == Topology.Rack
                ? site.Grid.HasMeter
                : site.Grid.HasMeter || site.GridConverters.Any(),
            Counter.Pv => site.Network is not null || site.Converters.Any(c => c.IsPv),
            Counter.Load => site.Topology != Topology.Rack,
            Counter.Saved => site.GridConverters.Any(),
            _ => site.Battery is not null || site.Network is not null,
        };

    public void Add(SiteSnapshot snapshot, Flows flows, TimeSpan step)
    {
        void Book(Counter counter, double? powerW) => _kwh[(int)counter] += Math.Max(0, powerW ?? 0) * step.TotalHours / 1000;
        Book(Counter.Import, flows.GridW);
        Book(Counter.Export, -flows.GridW);
        Book(Counter.Pv, flows.PvW);
        Book(Counter.Load, flows.LoadW);
        Book(Counter.Charge, -flows.BatteryW);
        Book(Counter.Discharge, flows.BatteryW);
        if (
            _grid.Length > 0
            && step > TimeSpan.Zero
            && snapshot.Control is { Plan: not null, NetDemandW: { } netW }
            && (flows.BatteryW is not null || site.Battery is null)
            && !snapshot.Control.Faults.HasFlag(Faults.NoGrid)
        )
        {
            // The plain site has minimum run times too, so its converters are taken to idle whenever ours do.
            var isOn = site
                .Converters.Zip(snapshot.Converters)
                .Any(c => c is ({ Role: ConverterRole.Grid or ConverterRole.Module }, { State: ConverterState.Running }));
            var plainW =
                site.Topology == Topology.Rack
                    ? PlainRackLossW(flows.BatteryW ?? 0, isOn)
                    : PlainHouseLossW(netW, snapshot.Control.Soc, step, isOn);
            _kwh[(int)Counter.Saved] += (plainW - LossW(snapshot, flows)) * step.TotalHours / 1000;
        }
    }

    private double LossW(SiteSnapshot snapshot, Flows flows)
    {
        var (lossW, converter) = (0.0, 0);
        foreach (var device in snapshot.Devices)
        {
            if (device.Converter is not { } status || site.Converters[converter++] is not { IsPv: false } spec)
            {
                continue;
            }

            lossW += status is { State: ConverterState.Running, PowerW: { } powerW } ? spec.Loss.RunningLossW(powerW) : spec.StandbyDrawW;
        }

        return lossW
            + (
                site is { Topology: not Topology.Rack, Battery.Model: var model }
                    ? model.CellLossW(model.TerminalW(flows.BatteryW ?? 0))
                    : 0
            );
    }

    /// <summary>The same power through all modules alike (Kim 2021, Table 7).</summary>
    private double PlainRackLossW(double powerW, bool isOn) =>
        _grid.Sum(module =>
            !isOn ? module.StandbyDrawW : module.Loss.RunningLossW(powerW * module.RatingW / _grid.Sum(other => other.RatingW))
        );

    /// <summary>A twin of the house under the same demand, with one grid converter and self-consumption (Ollas 2024).</summary>
    private double PlainHouseLossW(double netW, double? soc, TimeSpan step, bool isOn)
    {
        var (battery, largest, lossW) = (site.Battery, _grid.MaxBy(converter => converter.RatingW)!, 0.0);
        PowerRange reach = default;
        if (battery is not null && soc is not null)
        {
            var rated = site.Converters.FirstOrDefault(converter => converter.Role == ConverterRole.Battery)?.Rated
                ?? battery.CurrentLimits;
            reach = battery.Model.Sustainable((_twinSoc ??= soc).Value, battery.Window, step, battery.CurrentLimits.Within(rated));
        }

        var plan = SelfConsumption.Decide(netW, new BatteryReach(reach, reach));
        if (plan.BatteryW != 0 && battery!.Model.DrainW(battery.Model.TerminalW(plan.BatteryW)) is var drainW)
            (_twinSoc, lossW) = (_twinSoc - drainW * step.TotalHours / battery.Model.CapacityWh, drainW - plan.BatteryW);
        var size = _grid.Sum(converter => converter.RatingW) / largest.RatingW;
        return lossW + (plan.GridW == 0 && !isOn ? largest.StandbyDrawW : size * largest.Loss.RunningLossW(plan.GridW / size));
    }
}
