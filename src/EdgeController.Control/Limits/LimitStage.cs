using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Limits;

/// <summary>The last stage, and the only one that makes commands: BMS limits, ratings, the fuse, the export limit and ramps.</summary>
internal sealed class LimitStage(SiteSpec site)
{
    private readonly ConverterSpec[] _gridConverters = [.. site.GridConverters];
    private readonly ConverterCommand[] _fallbacks = [.. site.Converters.Select(c => DeclaredFallback.For(site, c))];
    private readonly int[] _largestGridFirst =
        [.. site.Converters.Index().Where(c => c.Item.Role == ConverterRole.Grid).OrderByDescending(c => c.Item.RatingW).Select(c => c.Index)];

    private readonly PowerRange[] _gridLimits = new PowerRange[site.Converters.Count];

    /// <summary>What dispatch may ask of the grid converters together.</summary>
    public PowerRange GridRoom(Assessment now)
    {
        PowerRange capacity = default;
        foreach (var converter in now.GridConverters)
            capacity = capacity.Plus(converter.Capacity);
        var room = Headroom.Of(capacity.Within(Budget(now)));

        // A budget within the meter's noise is none.
        return PowerRange.Of(room.SourceW, room.SinkW < site.Settings.HysteresisW ? 0 : room.SinkW);
    }

    /// <param name="isFallback">Converters that have reached their fallback mode get their fallback limits too.</param>
    public void Apply(Assessment now, bool isFallback, SiteCommands commands)
    {
        DivideGridBudget(now);
        for (var i = 0; i < now.Converters.Length; i++)
        {
            var converter = now.Converters[i];
            commands.Converters[i] = converter.IsHeard ? CommandFor(i, converter, now, isFallback) : null;
            converter.Record(commands.Converters[i]?.Active, now.Now);
        }
    }

    private ConverterCommand CommandFor(int index, TrackedConverter converter, Assessment now, bool isFallback)
    {
        var command = _fallbacks[index];
        var active = command.Fallback with { Limit = converter.Spec.Role == ConverterRole.Grid ? _gridLimits[index] : converter.Spec.Rated };
        if (converter.Spec.Role == ConverterRole.Battery)
        {
            var battery = now.Battery ?? new BatteryCondition { MinV = command.BatteryMinV, MaxV = command.BatteryMaxV };
            active = active with { Limit = active.Limit.Within(battery.Permitted), ChargeLimitA = battery.ChargeLimitA, DischargeLimitA = battery.DischargeLimitA };
            command = command with
            {
                Fallback = command.Fallback with { DischargeLimitA = battery.DischargeLimitA },
                BatteryMinV = battery.MinV,
                BatteryMaxV = battery.MaxV,
            };
        }

        if (isFallback && converter.NextMode == command.Fallback.Mode)
            active = command.Fallback with { Limit = active.Limit.Within(command.Fallback.Limit) };

        // Limits outrank ramps.
        var powerW = converter.NextMode == ConverterMode.Power ? active.Limit.Clamp(Ramp(converter)) : 0;
        return command with { Active = active with { Mode = converter.NextMode, PowerW = powerW } };
    }

    private double Ramp(TrackedConverter converter)
    {
        // PV's setpoint is a ceiling: the ramp matters only from what it really makes.
        var fromW = converter.Commanded is { Mode: ConverterMode.Power } last ? last.PowerW : converter.PowerW;
        var stepW = converter.Spec.RampWPerS * site.Settings.Period.TotalSeconds;
        if (converter.Spec.Role == ConverterRole.Pv && converter.Duty.PowerW < fromW)
            fromW = Math.Min(fromW, Math.Max(converter.Duty.PowerW, converter.PowerW));
        return Math.Clamp(converter.Duty.PowerW, fromW - stepW, fromW + stepW);
    }

    private PowerRange Budget(Assessment now)
    {
        var budget = GridBudget.Of(site.Grid, _gridConverters, now.OtherAcLoadW);
        foreach (var i in _largestGridFirst)
        {
            // A silent converter runs on in its fallback. A meter shows what it takes; without one, assume all that it may.
            if (!now.Converters[i].IsHeard && now.OtherAcLoadW is null)
                budget = PowerRange.Of(budget.SourceW - _fallbacks[i].Fallback.Limit.SourceW, budget.SinkW - _fallbacks[i].Fallback.Limit.SinkW);
        }

        return budget;
    }

    /// <summary>The limits never add up to more than the budget: first the planned shares, then holders, then the rest.</summary>
    private void DivideGridBudget(Assessment now)
    {
        var left = Budget(now);
        Array.Clear(_gridLimits);
        for (var round = 0; round < 3; round++)
        {
            foreach (var i in _largestGridFirst)
            {
                var converter = now.Converters[i];
                var claim = round switch
                {
                    _ when !converter.IsHeard => default,
                    0 when converter is { IsUsable: true, State: ConverterState.Running } => PowerRange.Of(converter.Duty.PowerW, -converter.Duty.PowerW),
                    1 when converter is { IsAwake: true, NextMode: ConverterMode.Voltage } => converter.Spec.Rated,
                    2 when converter is { Health: not ConverterHealth.Tripped, NextMode: not ConverterMode.Off } => converter.Spec.Rated,
                    _ => default,
                };
                var had = _gridLimits[i];
                var more = PowerRange.Of(claim.SourceW - had.SourceW, claim.SinkW - had.SinkW).Within(left);
                _gridLimits[i] = had.Plus(more).Within(converter.Spec.Rated);
                left = PowerRange.Of(left.SourceW - more.SourceW, left.SinkW - more.SinkW);
            }
        }
    }
}
