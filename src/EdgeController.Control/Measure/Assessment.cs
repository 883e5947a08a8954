using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Network;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Measure;

/// <summary>The Measure stage. It turns an image into the health of each device and the few quantities on which a cycle decides.</summary>
internal sealed class Assessment
{
    private static readonly TimeSpan TimeToTakeHold = TimeSpan.FromSeconds(4);

    private readonly SiteSpec _site;
    private readonly Voltmeters? _voltmeters;
    private (double Last, double BeforeLast)? _recentNetW;
    private bool _isBatteryConnected;
    private TimeSpan _unheldAt;

    public Assessment(SiteSpec site, ControlMemory memory)
    {
        _site = site;
        Tuning = new Tuning(site);
        Meter = new GridMeter(site, Tuning);
        Swings = new DemandSwings(2 * site.Settings.HysteresisW);
        Banks = [.. site.Batteries.Select(battery => new BatteryBank(battery, site, memory, Tuning))];
        Network = site.Network is null ? null : new NetworkWatch(site.Network, site.Settings.Period);
        Converters =
        [
            .. site.Converters.Select(spec =>
                new TrackedConverter(spec, site.Bus, Tuning, memory, Array.Find(Banks, bank => bank.Spec.Converter == spec.Name))
            ),
        ];
        GridConverters = Array.FindAll(Converters, c => c.Spec.Role is ConverterRole.Grid or ConverterRole.Module);
        PvConverters = Array.FindAll(Converters, c => c.Spec.IsPv);
        BatteryConverter = Array.Find(Converters, c => c.Spec.Role == ConverterRole.Battery);
        _voltmeters = site.Topology == Topology.Rack ? null : new Voltmeters(site, Converters, Tuning);
    }

    public GridMeter Meter { get; }

    /// <summary>Of the net demand.</summary>
    public DemandSwings Swings { get; }

    public Tuning Tuning { get; }

    public BatteryBank[] Banks { get; }

    public NetworkWatch? Network { get; }

    public TrackedConverter[] Converters { get; }

    /// <summary>On a rack, its modules.</summary>
    public TrackedConverter[] GridConverters { get; }

    public TrackedConverter[] PvConverters { get; }

    public TrackedConverter? BatteryConverter { get; }

    public TimeSpan Now { get; private set; }

    public TimeSpan? TimeOfWeek { get; private set; }

    public Faults Faults { get; private set; }

    /// <summary>Load less PV: at the DC bus, or for a rack at the meter.</summary>
    public double NetDemandW { get; private set; }

    /// <summary>Enough is heard to dispatch by it. What a silent converter carries is then part of the demand.</summary>
    public bool NetDemandIsKnown { get; private set; }

    /// <summary>Every converter is accounted for, so the demand is the site's true one and may be recorded.</summary>
    public bool IsBalanceWhole { get; private set; }

    /// <summary>Only where the battery is on the bus.</summary>
    public double LoadW { get; private set; }

    public double? BusV { get; private set; }

    /// <summary>Of a site with one battery. Null while no BMS is heard: then no current is permitted.</summary>
    public BatteryCondition? Battery => Banks is [var first, ..] ? first.Condition : null;

    /// <summary>Of the emptiest battery that is heard.</summary>
    public double? Soc { get; private set; }

    public TimeSpan BurstUsed => Banks is [var first, ..] ? first.BurstUsed : TimeSpan.Zero;

    public bool HasGrid { get; private set; }

    public bool HasSilentGridConverter { get; private set; }

    public bool HasBattery => Battery is not null && _isBatteryConnected && BatteryConverter?.IsUsable != false;

    private bool IsBatteryOnBus => _site.Topology == Topology.BatteryBus;

    /// <param name="isReset">An operator says that all faults are repaired.</param>
    public void Update(SiteImage image, bool isBatteryConnected, bool isReset)
    {
        Now = image.Now;
        TimeOfWeek = image.TimeOfWeek;
        _isBatteryConnected = isBatteryConnected;
        Tuning.Update(image);
        if (isReset)
            Forgive();

        MeasureConverters(image);
        Network?.Update(image.Nodes, Now);
        MeasureBatteries(image.Bms);
        _voltmeters?.Update(IsBatteryOnBus && isBatteryConnected ? Battery?.VoltageV : null, Now);
        Meter.Update(image.MeterPowerW, GridConverters, Now);
        MeasureDemand();
        FindFaults();
    }

    private void Forgive()
    {
        Meter.Forgive();
        foreach (var bank in Banks)
            bank.Forgive();
        foreach (var converter in Converters)
            converter.Forgive();
    }

    private void MeasureConverters(SiteImage image)
    {
        var isGridNeeded = !HasGrid || IsShortOfPower();
        var changedRatingW = 0.0;
        IsBalanceWhole = true;
        for (var i = 0; i < Converters.Length; i++)
        {
            var converter = Converters[i];
            var before = (converter.IsHeard, converter.IsAccountedFor);
            converter.IsWithdrawn = _site.Topology == Topology.Rack && image.Orders.LocksOut(i);
            converter.Observe(image.Converters[i], Now, expectObedience: !image.Observing, isGridNeeded && !converter.Spec.IsPv);
            changedRatingW += before == (converter.IsHeard, converter.IsAccountedFor) ? 0 : converter.Spec.RatingW;
            IsBalanceWhole &= converter.IsHeard || converter.IsLockedOut;
            IsBalanceWhole &= converter.IsAccountedFor || !converter.IsHeard || converter.IsIdle;
        }

        if (changedRatingW == 0)
            return;

        Meter.Restart(changedRatingW, Now);
        foreach (var bank in Banks)
            bank.Restart();
    }

    // As the last cycle found it.
    private bool IsShortOfPower() =>
        _site.IsHeldByConverters
            ? BusV < _site.Bus.StandbyLowV
            : IsBatteryOnBus && Battery is { } battery && battery.CurrentA > battery.DischargeLimitA + 1;

    private void MeasureBatteries(ReadOnlySpan<BmsReadings> members)
    {
        Soc = Network?.Soc;
        foreach (var bank in Banks)
        {
            var busV = _isBatteryConnected ? _voltmeters?.BusV : null;
            bank.Update(members[..bank.Spec.Members], BatteryFlow.Of(bank, Converters, IsBatteryOnBus, busV, Now), Now);
            members = members[bank.Spec.Members..];
            Soc = Soc is null || bank.Condition?.Soc < Soc ? bank.Condition?.Soc : Soc;
        }
    }

    private void MeasureDemand()
    {
        if (Network is not null)
        {
            NetDemandW = Network.LoadW;
            NetDemandIsKnown = Network.LowestV is not null;
            IsBalanceWhole = Network.HearsAllLoads;
            BusV = Network.LowestV;
        }
        else if (_site.IsHeldByConverters)
        {
            MeasureHeldBus();
        }
        else if (IsBatteryOnBus)
        {
            MeasureBatteryBus();
        }
        else
        {
            NetDemandW = Meter.OtherLoadW ?? 0;
            NetDemandIsKnown = Meter.OtherLoadW is not null;
            BusV = Battery?.VoltageV;
        }

        IsBalanceWhole |= !Tuning.Has(Guards.UnknownPower);
        if (NetDemandIsKnown)
            Swings.Update(NetDemandW, Now);
    }

    private void MeasureHeldBus()
    {
        var netW = 0.0;
        var voltageSum = 0.0;
        var count = 0;
        PowerRange doubt = default;
        foreach (var converter in Converters)
        {
            if (!converter.IsHeard || converter.Spec.Role == ConverterRole.Pv)
                continue;
            netW += converter.PowerW;
            voltageSum += converter.VoltageV;
            count++;
            doubt = doubt.Plus(PowerRange.Of(converter.UnconfirmedW, -converter.UnconfirmedW));
        }

        // A converter that reports late makes our own step look like a change of the load.
        if (NetDemandIsKnown)
            netW += doubt.Clamp(NetDemandW - netW);

        // Converters are read at slightly different moments, so a handover can count power twice for one cycle. A median drops that.
        var (last, beforeLast) = _recentNetW ?? (netW, netW);
        NetDemandW = Math.Clamp(netW, Math.Min(last, beforeLast), Math.Max(last, beforeLast));
        NetDemandIsKnown = count > 0;
        _recentNetW = NetDemandIsKnown ? (netW, last) : null;
        BusV = NetDemandIsKnown ? voltageSum / count : null;
    }

    // The battery carries the load less all that the converters feed, and its BMS says so late.
    private void MeasureBatteryBus()
    {
        var pvW = 0.0;
        var fedW = 0.0;
        var isHeld = false;
        foreach (var converter in Converters)
        {
            fedW += converter.IsHeard ? converter.PowerW : 0;
            pvW += converter.IsHeard && converter.Spec.IsPv ? converter.PowerW : 0;
            isHeld |= converter.Duty.Kind == DutyKind.Hold;
        }

        // Under a held voltage the converters show each change of the load at once, and the battery takes little of it.
        // But the BMS must first have reported the end of the current that it carried before.
        _unheldAt = isHeld ? _unheldAt : Now;
        var hasTakenHold = Now - _unheldAt > _site.Battery!.BmsLag + TimeToTakeHold;
        var loadW = hasTakenHold ? fedW + Battery?.VoltageV * Battery?.CurrentA : Banks[0].OtherW;
        BusV = Battery?.VoltageV ?? _voltmeters!.BusV;
        LoadW = loadW ?? 0;
        NetDemandW = loadW - pvW ?? 0;
        NetDemandIsKnown = loadW is not null;
        IsBalanceWhole &= Banks[0].LiveMembers == Banks[0].Spec.Members;
    }

    private void FindFaults()
    {
        (Faults, HasGrid, HasSilentGridConverter) = (Network?.Faults ?? Faults.None, false, false);
        foreach (var converter in Converters)
        {
            if (converter.IsLockedOut)
                continue;
            HasGrid |= converter is { IsUsable: true, Spec.Role: ConverterRole.Grid or ConverterRole.Module };
            HasSilentGridConverter |= converter is { IsHeard: false, Spec.Role: ConverterRole.Grid };
            Raise(Faults.ConverterSilent, converter.Health == ConverterHealth.Silent);
            Raise(Faults.ConverterTripped, converter.Health is ConverterHealth.Tripped or ConverterHealth.Overheated);
            Raise(Faults.ConverterDisobeys, converter.Health == ConverterHealth.Disobeys);
        }

        foreach (var bank in Banks)
            Raise(Faults.BmsSilent, bank.LiveMembers < bank.Spec.Members || bank.Condition is null);
        Raise(Faults.MeterSilent, Meter.IsLost);
        Raise(Faults.NoGrid, GridConverters.Length > 0 && !HasGrid);
        Raise(Faults.NoClock, _site.Topology == Topology.Rack && Tuning.RackDispatch == RackDispatchKind.Timetable && TimeOfWeek is null);
        Raise(Faults.NoPlan, Tuning.LacksPlan);
    }

    private void Raise(Faults fault, bool condition) => Faults |= condition ? fault : Faults.None;
}
