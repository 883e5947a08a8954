using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Rack;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Limits;

/// <summary>The limit stage of a rack: the SoC window with its tapers, the battery's currents, the modules' capacities, the fuse and the export limit.</summary>
internal sealed class RackLimits(SiteSpec site, RackModule[] modules)
{
    private readonly BatterySpec _battery = site.Battery!;
    private readonly ConverterCommand[] _off = [.. site.Converters.Select(module => DeclaredFallback.Off(site, module))];
    private readonly (double PowerW, TimeSpan Until)[] _lastOrders = new (double, TimeSpan)[modules.Length];
    private readonly WindowTaper _taper = new(site.Battery!, site.Settings.SocHysteresis);
    private readonly TimeSpan[] _obeyedAt = new TimeSpan[modules.Length];
    private readonly TimeSpan _lag = TimeSpan.FromSeconds(1) + 2 * site.Settings.Period;
    private PowerRange _dc;
    private PowerRange _ac;

    /// <summary>What dispatch may ask of the rack in this cycle, on the AC side.</summary>
    public PowerRange Room { get; private set; }

    public void Assess(Assessment now)
    {
        PowerRange capacity = default,
            uncommanded = default;
        var lossW = 0.0;
        _taper.SocHysteresis = now.Tuning.Control.SocHysteresis;
        _dc = now is { HasBattery: true, Battery: { } battery } ? Tapered(battery) : default;
        for (var i = 0; i < modules.Length; i++)
        {
            capacity = capacity.Plus(modules[i].Capacity);

            // A module that has gone silent runs on until its revert timer fires.
            if (!modules[i].Converter.IsHeard && now.Now < _lastOrders[i].Until)
                uncommanded = uncommanded.Plus(PowerRange.Of(_lastOrders[i].PowerW, -_lastOrders[i].PowerW));
            uncommanded = uncommanded.Plus(Unordered(i, now.Now));
        }

        _dc = _dc.Less(uncommanded);
        foreach (var module in modules)
        {
            lossW +=
                module.IsAvailable && capacity.SourceW > 0
                    ? module.Converter.Spec.Loss.RunningLossW(Math.Min(1, _dc.SourceW / capacity.SourceW) * module.Capacity.SourceW)
                    : 0;
        }

        // No bus depends on a rack, so a lost meter's last reading can stand.
        var other = now.Meter.OtherLoadRange;
        _ac = site.Grid.RoomBeside(other.MinW, Math.Max(other.MaxW, now.Meter.LastSeen.PowerW));
        Room = Headroom.Of(PowerRange.Of(_dc.SourceW - lossW, _dc.SinkW).Within(capacity).Within(_ac));
    }

    public void Apply(Assessment now, SiteCommands commands)
    {
        var (acW, dcW) = (0.0, 0.0);
        foreach (var module in modules)
        {
            var powerW = WantedW(module);
            (acW, dcW) = (acW + powerW, dcW + powerW + (powerW > 0 ? module.Converter.Spec.Loss.RunningLossW(powerW) : 0));
        }

        var scale = acW == 0 ? 0 : Math.Clamp(Math.Min(_ac.Clamp(acW) / acW, 1 - (dcW - _dc.Clamp(dcW)) / acW), 0, 1);
        for (var i = 0; i < modules.Length; i++)
        {
            var (converter, powerW) = (modules[i].Converter, WantedW(modules[i]) * scale);
            commands.Converters[i] = converter.IsHeard
                ? _off[i] with
                {
                    Active = _off[i].Active with { Mode = converter.NextMode, PowerW = powerW },
                }
                : null;
            _lastOrders[i] = converter.IsHeard ? (powerW, now.Now + _off[i].Timeout) : _lastOrders[i];
        }
    }

    /// <summary>What a module has carried beyond its order for longer than any ramp lags. The others must leave room for it.</summary>
    private PowerRange Unordered(int i, TimeSpan now)
    {
        var (converter, orderedW) = (modules[i].Converter, _lastOrders[i].PowerW);
        var excess = PowerRange.Of(converter.PowerW, -converter.PowerW).Less(PowerRange.Of(orderedW, -orderedW));
        if (!converter.IsHeard || excess.SourceW + excess.SinkW < 0.005 * converter.Spec.RatingW)
            _obeyedAt[i] = now;
        return now - _obeyedAt[i] > _lag ? excess : default;
    }

    private static double WantedW(RackModule module) =>
        module.Converter.NextMode == ConverterMode.Power ? module.Capacity.Clamp(module.Converter.Duty.PowerW) : 0;

    private PowerRange Tapered(BatteryCondition battery)
    {
        var (discharge, charge) = _taper.At(battery.Soc);
        return battery.Gentle.Within(
            PowerRange.Of(
                battery.WantsCharge ? 0 : battery.VoltageV * _battery.MaxDischargeA * discharge,
                battery.VoltageV * _battery.MaxChargeA * charge
            )
        );
    }
}
