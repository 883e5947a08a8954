using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Limits;

/// <summary>
/// The limit stage where the battery is on the bus. These converters may have no timeout, so every command also carries
/// the two voltages between which the battery is safe for ever, whatever becomes of the load or of us.
/// </summary>
internal sealed class BatteryBusLimits(SiteSpec site)
{
    private readonly BatterySpec _battery = site.Battery!;
    private readonly ConverterCommand[] _off = [.. site.Converters.Select(converter => DeclaredFallback.Off(site, converter))];
    private readonly double[] _powerW = new double[site.Converters.Count];
    private readonly HeldVoltage _held = new(site);

    /// <summary>The upper of the two voltages.</summary>
    public double HighV(Assessment now) => Math.Min(_battery.Safe.MaxV, now.Battery?.MaxV ?? double.MaxValue);

    /// <param name="isHeld">The converters hold the battery's resting voltage.</param>
    public void Apply(Assessment now, PowerRange budget, bool isHeld, SiteCommands commands)
    {
        if (isHeld)
            _held.Hold(now);
        else
            _held.Track(now);

        var busV = Math.Clamp(now.BusV ?? site.Bus.NominalV, _battery.MinV, _battery.MaxV);
        var heldV = Math.Clamp(_held.VoltageV ?? 0, _battery.Safe.MinV, _battery.Safe.MaxV);
        var highV = HighV(now);
        var lowV = Math.Min(highV, Math.Max(_battery.Safe.MinV, now.Battery?.MinV ?? 0));

        var scale = Plan(now, budget, isHeld, busV);
        for (var i = 0; i < _powerW.Length; i++)
        {
            var (converter, powerW) = (now.Converters[i], _powerW[i] * scale);

            // A charger may have a relay, which works while its link is dead. A converter with frozen readings may still obey.
            var isReachable =
                converter.IsHeard
                || converter is { Spec.Role: ConverterRole.Charger, Duty.Kind: DutyKind.Rest } or { Symptom.Kind: SymptomKind.Frozen };
            commands.Converters[i] =
                converter.NextMode == ConverterMode.Off
                    ? isReachable
                        ? _off[i]
                        : null
                    : _off[i] with
                    {
                        Active = new Setpoints(
                            ConverterMode.Power,
                            powerW,
                            busV,
                            0,
                            converter.Spec.Rated,
                            Math.Max(0, powerW) / busV,
                            Math.Max(0, -powerW) / busV
                        ),
                        BatteryMinV = lowV,
                        BatteryMaxV = converter.Duty.Kind == DutyKind.Hold ? heldV : highV,
                    };
        }
    }

    /// <returns>The factor that brings the ramped setpoints within the fuse, the export limit and the BMS's limits.</returns>
    private double Plan(Assessment now, PowerRange budget, bool isHeld, double busV)
    {
        var totalW = 0.0;
        for (var i = 0; i < _powerW.Length; i++)
        {
            var converter = now.Converters[i];
            var wantedW = converter.Duty.Kind == DutyKind.Hold ? converter.Spec.RatingW : converter.RampedW(site.Settings.Period);
            var isOn = converter is { Spec.Role: ConverterRole.Grid, NextMode: ConverterMode.Power };
            _powerW[i] = isOn ? converter.Capacity.Clamp(wantedW) : 0;
            totalW += _powerW[i];
        }

        // Under a held voltage these are ceilings, which must leave room for loads that we will not see.
        var demand = now.Swings.RangeW;
        var battery =
            now.Battery is { } condition && !isHeld
                ? PowerRange.Of(demand.MaxW + condition.Permitted.SinkW, condition.Permitted.SourceW - demand.MinW)
                : PowerRange.Of(_battery.MaxChargeA * busV + Math.Max(0, demand.MaxW), 0);
        return totalW == 0 ? 1 : budget.Within(battery).Clamp(totalW) / totalW;
    }
}
