using EdgeController.Control.Equipment;
using EdgeController.Control.Network;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Supervision;

/// <summary>Turns an image into the health and the few quantities on which a cycle decides.</summary>
internal sealed class Assessment
{
    private readonly SiteSpec _site;
    private readonly LaggedBalance _acBalance;
    private readonly LaggedBalance _dcBalance;
    private (double Last, double BeforeLast)? _recentNetW;
    private double _lastOtherAcLoadW;
    private bool _isBatteryConnected;

    public Assessment(SiteSpec site, ControlMemory memory)
    {
        (_site, Tuning) = (site, new Tuning(site));
        Banks =
        [
            .. site.Batteries.Select(battery => new BatteryBank(
                battery,
                memory.WearCosts.GetValueOrDefault(battery.Name),
                memory.BurstUsed
            )),
        ];
        Network = site.Network is null ? null : new NetworkWatch(site.Network, site.Settings.Period);
        var littleW = 0.01 * site.Converters.Sum(converter => converter.RatingW);

        // A rack's power changes only when we say so, and its dispatch waits on the meter.
        _acBalance = new(site.Grid.MeterLag, site.Settings.Period, steadyW: site.Topology == Topology.Rack ? littleW : 0);
        _dcBalance = new(site.Battery?.BmsLag ?? default, site.Settings.Period, echoW: littleW);
        Converters =
        [
            .. site.Converters.Select(spec => new TrackedConverter(
                spec,
                Tuning,
                memory.Converters.GetValueOrDefault(spec.Name),
                Array.Find(Banks, bank => bank.Spec.Converter == spec.Name)
            )),
        ];
        GridConverters = Array.FindAll(Converters, c => c.Spec.Role is ConverterRole.Grid or ConverterRole.Module);
        PvConverters = Array.FindAll(Converters, c => c.Spec.IsPv);
        BatteryConverter = Array.Find(Converters, c => c.Spec.Role == ConverterRole.Battery);
    }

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

    public bool NetDemandIsKnown { get; private set; }

    /// <summary>Only where the battery is on the bus.</summary>
    public double LoadW { get; private set; }

    public double? BusV { get; private set; }

    /// <summary>Of a site with one battery. Null while no BMS is heard: then no current is permitted.</summary>
    public BatteryCondition? Battery => Banks is [var first, ..] ? first.Condition : null;

    /// <summary>Of the emptiest battery that is heard.</summary>
    public double? Soc { get; private set; }

    public TimeSpan BurstUsed => Banks is [var first, ..] ? first.BurstUsed : TimeSpan.Zero;

    public double? MeterW { get; private set; }

    /// <summary>The AC load beside our converters; null without a meter.</summary>
    public double? OtherAcLoadW { get; private set; }

    /// <summary>Its bounds, which without a meter are the worse of what was declared and what was last seen.</summary>
    public (double LeastW, double MostW) OtherAcLoad =>
        OtherAcLoadW is { } knownW
            ? (knownW, knownW)
            : (Math.Min(0, _lastOtherAcLoadW), Math.Max(_site.Grid.OtherLoadW, _lastOtherAcLoadW));

    public bool HasGrid { get; private set; }

    public bool HasSilentGridConverter { get; private set; }

    public bool HasBattery => Battery is not null && _isBatteryConnected && BatteryConverter?.IsUsable != false;

    public void Update(SiteImage image, bool isBatteryConnected)
    {
        (Now, TimeOfWeek, MeterW, _isBatteryConnected) = (image.Now, image.TimeOfWeek, image.MeterPowerW.Value, isBatteryConnected);
        Tuning.Update(image);
        for (var i = 0; i < Converters.Length; i++)
        {
            var wasHeard = Converters[i].IsHeard;
            Converters[i].IsWithdrawn = _site.Topology == Topology.Rack && image.Orders.LocksOut(i);
            Converters[i].Observe(image.Converters[i], Now, expectObedience: !image.Observing);
            if (Converters[i].IsHeard == wasHeard)
                continue;
            _acBalance.Restart();
            _dcBalance.Restart();
        }

        Network?.Update(image.Nodes, Now);
        Soc = Network?.Soc;
        var members = image.Bms.AsSpan();
        foreach (var bank in Banks)
        {
            bank.Update(members[..bank.Spec.Members], Now);
            members = members[bank.Spec.Members..];
            Soc = Soc is null || bank.Condition?.Soc < Soc ? bank.Condition?.Soc : Soc;
        }

        MeasureAcSide(image.MeterPowerW);
        if (Network is not null)
            (NetDemandW, NetDemandIsKnown, BusV) = (Network.LoadW, Network.LowestV is not null, Network.LowestV);
        else if (_site.IsHeldByConverters)
            MeasureHeldBus();
        else if (_site.Topology == Topology.BatteryBus)
            MeasureBatteryBus();
        else
            (NetDemandW, NetDemandIsKnown, BusV) = (OtherAcLoadW ?? 0, OtherAcLoadW is not null, Battery?.VoltageV);
        FindFaults();
    }

    private void MeasureAcSide(Reading meterW)
    {
        var (ownW, sampledAt) = (0.0, Now);
        foreach (var converter in GridConverters)
        {
            if (converter is { IsHeard: true, State: ConverterState.Running })
            {
                ownW +=
                    converter.Spec.Role == ConverterRole.Module
                        ? -converter.PowerW
                        : converter.PowerW + converter.Spec.Loss.RunningLossW(converter.PowerW);
            }

            sampledAt = converter.IsHeard && converter.SampledAt < sampledAt ? converter.SampledAt : sampledAt;
        }

        OtherAcLoadW = _acBalance.Update(meterW, ownW, sampledAt, Now);
        _lastOtherAcLoadW = OtherAcLoadW ?? _lastOtherAcLoadW;
    }

    private void MeasureHeldBus()
    {
        var (netW, voltageSum, count) = (0.0, 0.0, 0);
        foreach (var converter in Converters)
        {
            if (converter.IsHeard && converter.Spec.Role != ConverterRole.Pv)
                (netW, voltageSum, count) = (netW + converter.PowerW, voltageSum + converter.VoltageV, count + 1);
        }

        // Converters are read at slightly different moments, so a handover can count power twice for one cycle. A median drops that.
        var (last, beforeLast) = _recentNetW ?? (netW, netW);
        NetDemandW = Math.Clamp(netW, Math.Min(last, beforeLast), Math.Max(last, beforeLast));
        (_recentNetW, NetDemandIsKnown, BusV) =
            count > 0 ? ((netW, last), true, voltageSum / count) : default(((double, double)?, bool, double?));
    }

    // The battery carries the load less all that the converters feed, and its BMS says so late.
    private void MeasureBatteryBus()
    {
        var (fedW, pvW, sampledAt) = (0.0, 0.0, Now);
        BusV = Battery?.VoltageV;
        foreach (var converter in Converters)
        {
            if (!converter.IsHeard)
                continue;
            (fedW, pvW) = (fedW + converter.PowerW, pvW + (converter.Spec.Role == ConverterRole.Charger ? converter.PowerW : 0));
            (sampledAt, BusV) = (converter.SampledAt < sampledAt ? converter.SampledAt : sampledAt, BusV ?? converter.VoltageV);
        }

        var loadW = _dcBalance.Update(Banks[0].PowerW, -fedW, sampledAt, Now);
        (LoadW, NetDemandW, NetDemandIsKnown) = (loadW ?? 0, loadW - pvW ?? 0, loadW is not null);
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
            Raise(Faults.BmsSilent, bank.LiveMembers < bank.Spec.Members);
        Raise(Faults.MeterSilent, _site.Grid.HasMeter && OtherAcLoadW is null);
        Raise(Faults.NoGrid, GridConverters.Length > 0 && !HasGrid);
        Raise(Faults.NoClock, _site.Topology == Topology.Rack && Tuning.RackDispatch == RackDispatchKind.Timetable && TimeOfWeek is null);
        Raise(Faults.NoPlan, Tuning.LacksPlan);
    }

    private void Raise(Faults fault, bool condition) => Faults |= condition ? fault : Faults.None;
}
