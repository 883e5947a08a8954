using EdgeController.Control.Dispatch;
using EdgeController.Control.Droop;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Measure;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Operations;

/// <summary>An island whose batteries all hold the bus, each on a droop line that follows from its own readings alone.</summary>
internal sealed class DroopOperation(SiteSpec site, Assessment now) : IOperation
{
    // Restoration is proportional, not integral, so that separate gateways settle on the same offset. It leaves a tenth of the error.
    private const double RestorationGain = 9;

    private readonly Member[] _members = [.. now.Converters.Where(c => c.Bank is not null).Select(c => new Member(c, site))];
    private readonly HeldBusLimits _limits = new(site);
    private readonly Predicate<Member> _canHold = member => member.Converter is { IsUsable: true, Bank.Condition: not null };
    private readonly Predicate<TrackedConverter> _hasDoneWhatItCan = c =>
        c.Health is ConverterHealth.Silent or ConverterHealth.Tripped || c.HasConfirmed;
    private double _offsetV;

    public bool CanOperate => Array.Exists(_members, _canHold);

    public bool PvIsHeldBack => now.PvConverters.Length > 0 && now.BusV > site.Bus.PvBackOffV;

    public bool IsInFallback => Array.TrueForAll(now.Converters, _hasDoneWhatItCan);

    public bool DisconnectsOnStop => false;

    public Supply? Supply { get; private set; }

    public DispatchPlan Dispatch()
    {
        Restore();
        var (sourceW, storedWh, capacityWh) = (0.0, 0.0, 0.0);
        foreach (var member in _members)
        {
            member.Assign(_offsetV, now.Tuning);
            if (member.Converter is not { IsUsable: true, Bank: { Condition: { } battery } bank } converter)
                continue;
            sourceW += Math.Min(converter.Capacity.SourceW, converter.Duty.Taper!.Value.Discharge * battery.Permitted.SourceW);
            (storedWh, capacityWh) = (storedWh + battery.Soc * bank.Spec.Model.CapacityWh, capacityWh + bank.Spec.Model.CapacityWh);
        }

        foreach (var pv in now.PvConverters)
            pv.Duty = Duty.Follow(pv.Spec.RatingW);
        Supply = new Supply(sourceW - now.NetDemandW, storedWh / capacityWh, now.BusV < site.Bus.MinV);
        return DispatchPlan.BatteryFollows(DispatchRule.Droop, now.NetDemandW);
    }

    public DispatchPlan Try(Trial trial)
    {
        for (var i = 0; i < now.Converters.Length; i++)
        {
            now.Converters[i].Duty =
                i == trial.Holder ? Duty.Hold(0)
                : i == trial.Alone ? Duty.Follow(trial.PowerW)
                : now.Converters[i].Bank is null ? Duty.Follow(0)
                : Duty.Rest;
        }

        return new DispatchPlan(DispatchRule.Trial, 0, 0, true);
    }

    public void Command(Posture posture, SiteCommands commands)
    {
        var isFallback = posture is Posture.Fallback or Posture.Leaving;
        for (var i = 0; isFallback && i < now.Converters.Length; i++)
            now.Converters[i].Duty = now.Converters[i].Bank is null ? Duty.Follow(now.Converters[i].Spec.RatingW) : Duty.Hold(0);
        BusHandover.Sequence(now, minimumTimesApply: false);
        _limits.Apply(now, default, isFallback, commands);
    }

    /// <summary>One offset for all lines moves the bus and nothing else.</summary>
    private void Restore()
    {
        var (sumV, count) = (0.0, 0);
        foreach (var member in _members)
        {
            if (member.Converter is { IsHeard: true, VoltageV: > 0 } c)
                (sumV, count) = (sumV + c.VoltageV - c.Spec.CableOhm * c.PowerW / c.VoltageV, count + 1);
        }

        if (now.Tuning.Droop.RestorationTime is { } time && count > 0)
        {
            var change =
                (RestorationGain * (site.Bus.NominalV - sumV / count) - _offsetV) * (site.Settings.Period / time) / (1 + RestorationGain);
            _offsetV = Math.Clamp(_offsetV + change, -site.Bus.DroopV, site.Bus.DroopV);
        }
        else if (now.Tuning.Droop.RestorationTime is null)
        {
            // Restoration may have been switched off while we ran.
            _offsetV *= Math.Exp(-site.Settings.Period / now.Tuning.Droop.FilterTime);
        }
    }

    private sealed class Member(TrackedConverter converter, SiteSpec site)
    {
        private readonly DroopLaw _law = new(site.Bus, site.Droop, converter.Spec, converter.Bank!.Spec.Life);
        private readonly WindowTaper _taper = new(converter.Bank!.Spec, site.Settings.SocHysteresis);
        private readonly DroopLine _common = new(site.Bus.NominalV, site.Bus.DroopOhm(converter.Spec));
        private DroopLine _line;

        public TrackedConverter Converter => converter;

        // The filter starts from the fallback's line, so neither our arrival nor a step of the BMS is a step of power.
        public void Assign(double offsetV, Tuning tuning)
        {
            (_law.Settings, _taper.SocHysteresis) = (tuning.Droop, tuning.Control.SocHysteresis);
            var smoothing = 1 - Math.Exp(-site.Settings.Period / tuning.Droop.FilterTime);
            _line = converter.Commanded is null || converter.Duty.Line is null ? _common : _line;
            var battery = converter.Bank!.Condition;
            var target = battery is { Soc: var soc } ? _law.LineAt(soc, isCharging: converter.PowerW < 0) : _common;
            _line = new DroopLine(double.Lerp(_line.VoltageV, target.VoltageV, smoothing), double.Lerp(_line.Ohm, target.Ohm, smoothing));
            var taper = battery is { } known ? _taper.At(known.Soc) : default;
            converter.Duty = Duty.Hold(0) with
            {
                Line = _line with { VoltageV = _law.Confine(_line.VoltageV + offsetV) },
                Taper = battery?.WantsCharge == true ? (0, taper.Charge) : taper,
            };
        }
    }
}
