using EdgeController.Control.Components;
using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Measure;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Operations;

/// <summary>The battery holds the bus and takes whatever is left, so it is steered through the grid converters and the chargers' switches.</summary>
internal sealed class BatteryBusOperation(SiteSpec site, Assessment now) : IOperation
{
    private const double TightBelowA = 2;

    // Of the nominal voltage: more than a converter that holds its voltage limit is off by.
    private const double ClearlyAbovePart = 0.002;

    // Above its voltage setpoint a converter runs backwards, at up to 5 % of its rating.
    private readonly bool _mayExportBackflow = site.Grid.ExportLimitW >= 0.05 * site.GridConverters.Sum(converter => converter.RatingW);
    private readonly Dispatcher _dispatcher = new(site, now.Tuning);
    private readonly ChargerSwitching _chargers = new(site);
    private readonly ConverterSelection _selection = new(now.GridConverters, now.Tuning);
    private readonly ReversalPace _reversals = new(now.Tuning);
    private readonly GridBudget _grid = new(site);
    private readonly BatteryBusLimits _limits = new(site);
    private readonly Predicate<TrackedConverter> _isResting = charger => charger.Duty.Kind == DutyKind.Rest;
    private readonly Predicate<TrackedConverter> _hasDoneWhatItCan = c =>
        c.Health is ConverterHealth.Silent or ConverterHealth.Tripped || c.HasSettled;

    private bool _isHolding;

    public bool CanOperate => now.HasBattery;

    public bool PvIsHeldBack => Array.Exists(now.PvConverters, _isResting);

    public bool DisconnectsOnStop => false;

    public Supply? Supply =>
        new(
            now.Battery?.Permitted.SourceW + _grid.Room(now).SourceW - now.NetDemandW ?? 0,
            now.HasGrid ? null : now.Soc,
            now.BusV < site.Bus.MinV
        );

    public bool IsInFallback => Array.TrueForAll(now.Converters, _hasDoneWhatItCan);

    public DispatchPlan Dispatch()
    {
        // The converters are too slow to follow a pulsing load, so they carry a steady power and the battery takes the pulses.
        var demand = now.Swings.RangeW;
        var room = WouldRunBackwards() ? _grid.Room(now) with { MaxW = 0 } : _grid.Room(now);
        var plan = _dispatcher.Decide(now, SteadyDemandW(demand), room, pvIsHeldBack: false);
        var battery = Headroom.Of(now.Battery!.Value.Permitted);
        var fitting = new PowerRange(demand.MaxW - battery.SourceW, demand.MinW + battery.SinkW);

        _isHolding = now.HasGrid && MustHold(plan, fitting, room);
        if (_isHolding)
        {
            AssignHolders();
            _chargers.Assign(now, demand.MinW + (_mayExportBackflow ? battery.SinkW : 0), mayStart: false);
            return DispatchPlan.GridFollows(now.NetDemandW);
        }

        var gridW = now.Swings.IsPulsing && fitting.MinW <= fitting.MaxW ? room.Clamp(fitting.Clamp(plan.GridW)) : plan.GridW;
        var canWait =
            plan.Rule is not (DispatchRule.Override or DispatchRule.ForcedCharge)
            && fitting.Contains(0)
            && _dispatcher.BatteryRoom.Contains(plan.BatteryW + plan.GridW);
        gridW = _reversals.Pass(gridW, canWait, now.Now);
        _selection.Assign(gridW, holdsBus: false, now.Now, now.Swings.IsPulsing ? Changes.OnlyIfNeeded : Changes.WhenWorthwhile);
        CoverForThoseStarting();
        _chargers.Assign(now, demand.MinW + _dispatcher.SinkableW, mayStart: true);
        return plan with { GridW = gridW, BatteryW = plan.BatteryW + plan.GridW - gridW };
    }

    public DispatchPlan Try(Trial trial)
    {
        _selection.Assign(trial.Alone is null ? trial.PowerW : 0, holdsBus: false, now.Now, Changes.AtOnce);
        for (var i = 0; i < now.Converters.Length; i++)
        {
            if (i == trial.Alone || now.Converters[i].Spec.Role == ConverterRole.Charger)
                now.Converters[i].Duty = i == trial.Alone ? Duty.Follow(trial.PowerW) : Duty.Rest;
        }

        return new DispatchPlan(DispatchRule.Trial, 0, 0, true);
    }

    public void Command(Posture posture, SiteCommands commands)
    {
        var isFallback = posture is Posture.Fallback or Posture.Leaving;
        _isHolding &= posture == Posture.Dispatching;
        if (isFallback)
            AssignFallback();
        var isTight =
            posture == Posture.Dispatching
            && now.Battery is { } battery
            && Math.Min(battery.ChargeLimitA, battery.DischargeLimitA) < TightBelowA;
        if (isTight && !_isHolding)
            GatherTrickles();
        foreach (var converter in now.Converters)
        {
            // Switching costs an EEPROM write and a start, so a converter that may not stop yet idles at its least current.
            var windsDown =
                converter is { Spec.Role: ConverterRole.Grid, Commanded.Mode: ConverterMode.Power }
                && !isFallback
                && !_isHolding
                && (converter.Commanded?.PowerW != 0 || (posture == Posture.Dispatching && !isTight && !converter.Timer.MayStop(now.Now)));
            var mayRun =
                converter.IsUsable || (converter.Spec.Role == ConverterRole.Charger && converter.Health == ConverterHealth.Disobeys);
            converter.NextMode = mayRun && (converter.Duty.Kind != DutyKind.Rest || windsDown) ? ConverterMode.Power : ConverterMode.Off;
        }

        _limits.Apply(now, _grid.Of(now), isHeld: isFallback || _isHolding, commands);
    }

    /// <summary>Above its charge voltage the battery feeds a converter that is told to import. Some sites may not export that.</summary>
    private bool WouldRunBackwards() => !_mayExportBackflow && now.BusV > _limits.HighV(now) + ClearlyAbovePart * site.Bus.NominalV;

    /// <summary>At an edge of its window, the battery takes the pulses only in the direction that leads back into it.</summary>
    private double SteadyDemandW(PowerRange demand)
    {
        var window = site.Battery!.Window;
        var marginSoc = now.Tuning.Control.SocHysteresis;
        return now.Soc > window.Max - marginSoc ? demand.MinW
            : now.Soc < window.Min + marginSoc ? demand.MaxW
            : (demand.MinW + demand.MaxW) / 2;
    }

    /// <summary>A converter takes seconds to start. Until then, those that run carry as much of its share as they can.</summary>
    private void CoverForThoseStarting()
    {
        var missingW = 0.0;
        foreach (var converter in now.GridConverters)
            missingW += converter is { IsStarting: true, Duty.Kind: DutyKind.Follow } ? converter.Duty.PowerW : 0;
        if (missingW == 0)
            return;

        var uncoveredW = missingW;
        foreach (var converter in now.GridConverters)
        {
            if (converter is not { IsStarting: false, Duty: { Kind: DutyKind.Follow, PowerW: var shareW } })
                continue;
            converter.Duty = Duty.Follow(Headroom.Of(converter.Capacity).Clamp(shareW + uncoveredW));
            uncoveredW -= converter.Duty.PowerW - shareW;
        }

        // One watt tells it its direction.
        foreach (var converter in now.GridConverters)
        {
            if (converter is { IsStarting: true, Duty: { Kind: DutyKind.Follow, PowerW: var shareW } })
                converter.Duty = Duty.Follow(Math.Sign(shareW) * Math.Max(1, Math.Abs(shareW * uncoveredW / missingW)));
        }
    }

    /// <summary>A converter that is on gives about 1 % of its rating at least. A battery that may carry nothing cannot make up for several, so one takes all tiny shares.</summary>
    private void GatherTrickles()
    {
        TrackedConverter? keeper = null;
        foreach (var converter in now.GridConverters)
        {
            if (converter.Duty.Kind == DutyKind.Rest)
                continue;
            if (
                keeper is not null
                && Math.Abs(converter.Duty.PowerW)
                    < (converter.Commanded?.Mode == ConverterMode.Power ? 0.015 : 0.05) * converter.Spec.RatingW
            )
            {
                (keeper.Duty, converter.Duty) = (Duty.Follow(keeper.Duty.PowerW + converter.Duty.PowerW), Duty.Rest);
            }

            keeper ??= converter;
        }
    }

    /// <summary>
    /// A battery that may give next to nothing, or that has no room for the pulses of a load, cannot wait for its BMS to report each
    /// step. The converters then hold its resting voltage, and so take the steps themselves.
    /// </summary>
    /// <param name="fitting">The steady grid powers that keep the battery within its limits; reversed if there is none.</param>
    private bool MustHold(DispatchPlan plan, PowerRange fitting, PowerRange room)
    {
        if (now.Swings.IsPulsing && (fitting.MinW > fitting.MaxW || fitting.MaxW < room.MinW))
            return true;

        var hysteresisW = now.Tuning.Control.HysteresisW;
        var isImporting = now.NetDemandW > (_isHolding ? -hysteresisW : hysteresisW);
        return isImporting && plan.BatteryW > -hysteresisW && now.Battery!.Value.DischargeLimitA < (_isHolding ? 2 : 1) * TightBelowA;
    }

    /// <summary>Enough converters for the load and its largest step.</summary>
    private void AssignHolders()
    {
        var neededW = (now.NetDemandIsKnown ? Math.Max(0, now.LoadW) : double.MaxValue) + site.Bus.LargestLoadStepW;
        foreach (var converter in now.GridConverters)
        {
            converter.Duty = converter.IsUsable && (neededW > 0 || converter.Duty.Kind == DutyKind.Hold) ? Duty.Hold(0) : Duty.Rest;
            neededW -= converter.Capacity.SourceW;
        }
    }

    /// <summary>PV runs only if the BMS last allowed it, and if the site may export what the holding converters then send back.</summary>
    private void AssignFallback()
    {
        AssignHolders();
        var roomW =
            _mayExportBackflow && now is { HasBattery: true, Battery: { ChargeLimitA: > 0 } battery }
                ? battery.Permitted.SinkW + now.LoadW
                : 0;
        foreach (var charger in now.PvConverters)
        {
            var wouldGiveW = charger.Duty.Kind == DutyKind.Rest ? charger.Spec.RatingW : Math.Max(1, charger.PowerW);
            var mayRun = wouldGiveW <= roomW && charger.Timer.MayStart(now.Now);
            charger.Duty = mayRun ? Duty.Follow(charger.Spec.RatingW) : Duty.Rest;
            roomW -= charger.Duty.Kind == DutyKind.Rest ? 0 : wouldGiveW;
        }
    }
}
