using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Limits;

/// <summary>
/// The limit stage where the battery is on the bus. These converters may have no timeout, so every command also carries
/// the two voltages between which the battery is safe for ever, whatever becomes of the load or of us.
/// </summary>
internal sealed class BatteryBusLimits(SiteSpec site)
{
    private const double SlowestTrimVPerS = 0.004;
    private const double FastestTrimVPerS = 0.016;
    private static readonly TimeSpan TrimTimeBeyondLag = TimeSpan.FromSeconds(3);

    private readonly BatterySpec _battery = site.Battery!;
    private readonly ConverterCommand[] _off = [.. site.Converters.Select(converter => DeclaredFallback.Off(site, converter))];
    private readonly double[] _powerW = new double[site.Converters.Count];
    private double? _restingV;

    public void Apply(Assessment now, PowerRange budget, bool isFallback, SiteCommands commands)
    {
        var busV = Math.Clamp(now.BusV ?? site.Bus.NominalV, _battery.MinV, _battery.MaxV);
        if (!isFallback || _restingV is null)
            _restingV = now.Battery is { } heard ? heard.VoltageV + heard.CurrentA * _battery.ResistanceOhm : now.BusV;
        else if (now.Battery is { } held)
            _restingV += Trim(held);
        var highV = Math.Min(_battery.Safe.MaxV, now.Battery?.MaxV ?? double.MaxValue);
        var lowV = Math.Min(highV, Math.Max(_battery.Safe.MinV, now.Battery?.MinV ?? 0));

        var scale = Plan(now, budget, isFallback, busV);
        for (var i = 0; i < _powerW.Length; i++)
        {
            var (converter, powerW) = (now.Converters[i], _powerW[i] * scale);

            // A charger may have a relay, which works while its link is dead.
            var isReachable = converter.IsHeard || converter is { Spec.Role: ConverterRole.Charger, Duty.Kind: DutyKind.Rest };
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
                        BatteryMaxV = converter.Duty.Kind == DutyKind.Hold ? Math.Clamp(_restingV ?? lowV, lowV, highV) : highV,
                    };
        }
    }

    /// <summary>The held voltage is only an estimate. It creeps the way that brings the battery back within its limits, and faster from afar.
    /// The battery's resistance is a guess too, so the speed is bounded.</summary>
    private double Trim(BatteryCondition battery)
    {
        var beyondA = battery.CurrentA - Math.Clamp(battery.CurrentA, -battery.ChargeLimitA - 0.25, battery.DischargeLimitA + 0.25);
        var wantedVPerS = Math.Abs(beyondA) * _battery.ResistanceOhm / (_battery.BmsLag + TrimTimeBeyondLag).TotalSeconds;
        return Math.Sign(beyondA) * Math.Clamp(wantedVPerS, SlowestTrimVPerS, FastestTrimVPerS) * site.Settings.Period.TotalSeconds;
    }

    /// <returns>The factor that brings the ramped setpoints within the fuse, the export limit and the BMS's limits.</returns>
    private double Plan(Assessment now, PowerRange budget, bool isFallback, double busV)
    {
        var totalW = 0.0;
        for (var i = 0; i < _powerW.Length; i++)
        {
            var converter = now.Converters[i];
            var wantedW = converter.Duty.Kind == DutyKind.Hold ? converter.Spec.RatingW : converter.RampedW(site.Settings.Period);
            totalW += _powerW[i] = converter is { Spec.Role: ConverterRole.Grid, NextMode: ConverterMode.Power }
                ? converter.Capacity.Clamp(wantedW)
                : 0;
        }

        // In the fallback these are ceilings under a held voltage, which must leave room for loads that we will not see.
        var battery =
            now.Battery is { } condition && !isFallback
                ? PowerRange.Of(now.NetDemandW + condition.Permitted.SinkW, condition.Permitted.SourceW - now.NetDemandW)
                : PowerRange.Of(_battery.MaxChargeA * busV, 0);
        return totalW == 0 ? 1 : budget.Within(battery).Clamp(totalW) / totalW;
    }
}
