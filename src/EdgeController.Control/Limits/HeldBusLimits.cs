using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Limits;

/// <summary>The limit stage of a bus held by droop, and the only maker of its commands: BMS limits, ratings, the fuse, the export limit and ramps.</summary>
internal sealed class HeldBusLimits(SiteSpec site)
{
    private readonly ConverterCommand[] _fallbacks = [.. site.Converters.Select(c => DeclaredFallback.For(site, c))];
    private readonly int[] _largestGridFirst =
    [
        .. site
            .Converters.Index()
            .Where(c => c.Item.Role == ConverterRole.Grid)
            .OrderByDescending(c => c.Item.RatingW)
            .Select(c => c.Index),
    ];

    private readonly PowerRange[] _gridLimits = new PowerRange[site.Converters.Count];

    /// <summary>The order in which grid converters get their part of the budget. The holder comes late: its cable may be open.</summary>
    private enum Claim
    {
        PlannedShare,
        PresentPower,
        SeesSag,
        Holder,
        Spare,
    }

    /// <param name="isFallback">Converters that have reached their fallback mode get their fallback limits too.</param>
    public void Apply(Assessment now, PowerRange gridBudget, bool isFallback, SiteCommands commands)
    {
        Divide(gridBudget, now, isFallback);
        for (var i = 0; i < now.Converters.Length; i++)
            commands.Converters[i] = now.Converters[i].IsHeard ? CommandFor(i, now, gridBudget, isFallback) : null;
    }

    private ConverterCommand CommandFor(int index, Assessment now, PowerRange gridBudget, bool isFallback)
    {
        var (converter, command) = (now.Converters[index], _fallbacks[index]);
        command =
            converter.Spec.Role == ConverterRole.Battery
                ? WithinBms(command, converter)
                : command with
                {
                    Active = command.Active with
                    {
                        Limit = converter.Spec.Role == ConverterRole.Grid ? _gridLimits[index] : converter.Spec.Rated,
                    },
                };
        var active =
            isFallback && converter.NextMode == command.Fallback.Mode
                ? command.Fallback with
                {
                    Limit = command.Active.Limit.Within(command.Fallback.Limit),
                }
                : command.Active;

        // Limits outrank ramps.
        var powerW = converter.NextMode == ConverterMode.Power ? active.Limit.Clamp(converter.RampedW(site.Settings.Period)) : 0;
        var limit = MayCatchBus(converter, now) ? active.Limit with { MaxW = converter.Spec.Rated.Within(gridBudget).MaxW } : active.Limit;
        return command with { Active = active with { Mode = converter.NextMode, PowerW = powerW, Limit = limit } };
    }

    private ConverterCommand WithinBms(ConverterCommand command, TrackedConverter converter)
    {
        var battery = converter.Bank!.Condition ?? new BatteryCondition { MinV = command.BatteryMinV, MaxV = command.BatteryMaxV };
        var (duty, (dischargePart, chargePart)) = (converter.Duty, converter.Duty.Taper ?? (1, 1));
        chargePart = duty.Restraint == Restraint.None ? chargePart : 0;
        return command with
        {
            Active = command.Active with
            {
                VoltageV = duty.Restraint == Restraint.OnlyIfBusSags ? site.Bus.StandbyLowV : duty.Line?.VoltageV ?? site.Bus.NominalV,
                DroopOhm = duty.Line?.Ohm ?? command.Active.DroopOhm,
                Limit = converter.Spec.Rated.Within(
                    PowerRange.Of(dischargePart * battery.Permitted.SourceW, chargePart * battery.Permitted.SinkW)
                ),
                ChargeLimitA = chargePart * battery.ChargeLimitA,
                DischargeLimitA = dischargePart * battery.DischargeLimitA,
            },
            Fallback = command.Fallback with
            {
                DischargeLimitA = battery.DischargeLimitA,
                ChargeLimitA = site.Topology == Topology.Droop ? battery.ChargeLimitA : 0,
            },
            BatteryMinV = battery.MinV,
            BatteryMaxV = battery.MaxV,
        };
    }

    /// <summary>These limits add up to no more than the budget.</summary>
    private void Divide(PowerRange budget, Assessment now, bool isFallback)
    {
        Array.Clear(_gridLimits);
        for (var rank = Claim.PlannedShare; rank <= Claim.Spare; rank++)
        {
            foreach (var i in _largestGridFirst)
            {
                var converter = now.Converters[i];
                var claim = converter.IsHeard ? ClaimOf(converter, rank) : default;

                // What one could not use in its fallback is left for the others.
                var fallback = _fallbacks[i].Fallback;
                var usable = isFallback && converter.NextMode == fallback.Mode ? fallback.Limit : converter.Spec.Rated;
                var more = claim.Within(usable).Less(_gridLimits[i]).Within(budget);
                _gridLimits[i] = _gridLimits[i].Plus(more).Within(usable);
                budget = budget.Less(more);
            }
        }
    }

    private PowerRange ClaimOf(TrackedConverter converter, Claim rank) =>
        (rank, converter) switch
        {
            (Claim.PlannedShare, { IsUsable: true, State: ConverterState.Running, Duty.PowerW: var dutyW }) => PowerRange.Of(dutyW, -dutyW),
            (Claim.PresentPower, { IsAwake: true, IsIdle: false }) => PowerRange.Of(converter.PowerW, -converter.PowerW),
            (Claim.SeesSag, { IsAwake: true }) when converter.VoltageV < site.Bus.StandbyLowV => PowerRange.Of(converter.Spec.RatingW, 0),
            (Claim.Holder, { IsAwake: true, NextMode: ConverterMode.Voltage }) => converter.Spec.Rated,
            (Claim.Spare, { Health: not ConverterHealth.Tripped, NextMode: not ConverterMode.Off }) => converter.Spec.Rated,
            _ => default,
        };

    /// <summary>
    /// A converter that is to catch a failed holder cannot wait a cycle for its share, so it may draw on the whole budget. It does that
    /// only when the bus sags. Then it counts like the others, and the fuse has seen the excess for a cycle or two at most.
    /// </summary>
    private bool MayCatchBus(TrackedConverter converter, Assessment now) =>
        now.BusV > site.Bus.StandbyLowV
        && converter is { Spec.Role: ConverterRole.Grid, IsAwake: true, NextMode: ConverterMode.Standby or ConverterMode.Power };
}
