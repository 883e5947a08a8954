using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Measure;

/// <summary>One battery, or several in parallel, as one. Only the members that are heard and believed count.</summary>
internal sealed class BatteryBank
{
    // Of its full discharge power. Smaller changes are lost in the resolution of its BMS.
    private const double StepPart = 0.025;
    private const double EchoPart = 0.01;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(7);

    private readonly SocEstimator _soc;
    private readonly BurstBudget? _burst;
    private readonly CheckedTotal _total;
    private readonly ResistanceEstimate _resistance;
    private readonly PolarityWatch _polarity;
    private readonly MeasuredLimits _limits;
    private readonly ExcessAlarm _excess;
    private readonly FreezeWatch[] _members;
    private readonly Suspension? _absence;
    private readonly Tuning _tuning;

    public BatteryBank(BatterySpec spec, SiteSpec site, ControlMemory memory, Tuning tuning)
    {
        var balance = new LaggedBalance(spec.BmsLag, site.Settings.Period, echoW: EchoPart * site.Converters.Sum(c => c.RatingW));
        Spec = spec;
        WearCost = memory.WearCosts.GetValueOrDefault(spec.Name);
        _tuning = tuning;
        _soc = new SocEstimator(spec.Model);
        _burst = spec.Burst is null ? null : new BurstBudget(spec.Burst, memory.BurstUsed);
        _total = new CheckedTotal(balance, StepPart * spec.CurrentLimits.SourceW, spec.BmsLag, Patience, tuning);
        _resistance = new ResistanceEstimate(spec);
        _polarity = new PolarityWatch(spec);
        _limits = new MeasuredLimits(spec);
        _excess = new ExcessAlarm(spec);
        _absence = site.Topology == Topology.Rack ? new Suspension() : null;
        _members = [.. spec.Bms.Select(_ => new FreezeWatch(spec.NominalV, spec.BmsLag + Patience))];
    }

    public BatterySpec Spec { get; }

    /// <summary>With the limits as the BMS states them. Null while no member has all its essential values.</summary>
    public BatteryCondition? Stated { get; private set; }

    /// <summary>With the limits that its measured voltage and current leave to our converters. Null permits no current.</summary>
    public BatteryCondition? Condition { get; private set; }

    public double WearCost { get; private set; }

    public TimeSpan BurstUsed => _burst?.Used ?? TimeSpan.Zero;

    public int LiveMembers { get; private set; }

    /// <summary>What it gives to anything but our converters; with the battery on the bus, that is the load.</summary>
    public double? OtherW => _total.OtherW;

    public double ResistanceOhm => _resistance.Ohm;

    public bool IsReversed => _total.Symptom.Kind == SymptomKind.Reversed;

    public Symptom SymptomOf(int member) =>
        _members[member].IsFrozen ? new(SymptomKind.Frozen)
        : _total.Symptom.IsMisleading || _excess.Symptom == default ? _total.Symptom
        : _excess.Symptom;

    public void Restart() => _total.Restart();

    public void Forgive()
    {
        _total.Forgive();
        _absence?.Forgive();
    }

    public void Update(ReadOnlySpan<BmsReadings> members, in BatteryFlow flow, TimeSpan now)
    {
        var liveBefore = LiveMembers;
        var sum = Sum(members, flow.BusV, now, out var sampledAt);
        if (LiveMembers != liveBefore)
        {
            Restart();
            _polarity.Forget();
        }

        if (_polarity.IsReversed && _tuning.Has(Guards.OrderChecks))
            _total.ConvictOfReversal();

        var powerW = LiveMembers > 0 ? Reading.Of(sum.VoltageV / LiveMembers * sum.CurrentA, sampledAt) : default;
        _total.Update(powerW, flow.OwnW, flow.SampledAt, now, flow.IsFree, sum.VoltageV);
        var fresh = IsLost(now) ? default(BatteryCondition?) : Combine(sum, now);
        if (Stated is { } before && fresh is { } after)
            WearCost += Spec.Life?.WearCost(before.Soc, after.Soc) ?? 0;

        Stated = _burst?.Restrict(fresh, Spec.Model, now) ?? fresh;
        _excess.Update(Stated, now);
        if (Stated is { } stated)
        {
            _resistance.Update(stated.VoltageV, stated.CurrentA);
            _polarity.Update(stated.VoltageV, stated.CurrentA, now);
            var uncommandedW = flow.IsOnBus ? flow.ShortfallW : OtherW!.Value;
            var ownW = flow.IsOnBus ? stated.VoltageV * stated.CurrentA : flow.OwnW;
            Condition = _tuning.Has(Guards.MeasuredLimits) ? _limits.Narrow(stated, ownW, uncommandedW, ResistanceOhm, now) : stated;
            return;
        }

        Condition = null;
        _soc.Forget();
        _resistance.Pause();
        _polarity.Forget();
    }

    // A rack stops without its BMS. One that comes and goes must stay away for longer each time, or the modules would start as often.
    private bool IsLost(TimeSpan now)
    {
        if (OtherW is null && Stated is not null)
            _absence?.Begin(default, now);
        if (OtherW is not null)
            _absence?.Update(isNeeded: true, now);
        return OtherW is null || _absence is { IsActive: true };
    }

    private BatteryCondition Sum(ReadOnlySpan<BmsReadings> members, double? busV, TimeSpan now, out TimeSpan sampledAt)
    {
        var sum = new BatteryCondition(0, 0, 0, default, double.MaxValue, double.MaxValue, Spec.MinV, Spec.MaxV, false);
        sampledAt = TimeSpan.MaxValue;
        LiveMembers = 0;
        for (var i = 0; i < members.Length; i++)
        {
            var bms = members[i];
            if (
                bms is not { SocPercent.Value: { } percent, VoltageV.Value: { } volts, CurrentA.Value: { } amps }
                || bms is not { ChargeLimitA.Value: { } chargeA, DischargeLimitA.Value: { } dischargeA }
            )
            {
                _members[i].Pause(now);
                continue;
            }

            _members[i].Update(volts, amps, volts, _tuning.Has(Guards.OrderChecks) ? busV : null, now);
            if (_members[i].IsFrozen)
                continue;

            sum = new BatteryCondition(
                sum.Soc + percent / 100,
                sum.VoltageV + volts,
                sum.CurrentA + amps,
                default,
                Math.Min(sum.ChargeLimitA, chargeA),
                Math.Min(sum.DischargeLimitA, dischargeA),
                Math.Max(sum.MinV, bms.DischargeVoltageV.Value ?? 0),
                Math.Min(sum.MaxV, bms.ChargeVoltageV.Value ?? Spec.MaxV),
                sum.WantsCharge || bms.ForceCharge.Value > 0
            );
            LiveMembers++;
            sampledAt = bms.CurrentA.SampledAt < sampledAt ? bms.CurrentA.SampledAt : sampledAt;
        }

        return sum;
    }

    // Parallel batteries share the current as they please, so each is taken to bear an equal part, and the weakest sets the limit.
    private BatteryCondition Combine(BatteryCondition sum, TimeSpan now)
    {
        var voltageV = sum.VoltageV / LiveMembers;
        var livePart = (double)LiveMembers / Spec.Members;
        var combined = sum with
        {
            Soc = _soc.Update(sum.Soc / LiveMembers, voltageV * sum.CurrentA / livePart, now),
            VoltageV = voltageV,
            MinV = Math.Min(sum.MinV, Spec.MaxV),
            MaxV = Math.Max(sum.MaxV, Spec.MinV),
        };
        return combined.WithLimits(
            Math.Clamp(sum.ChargeLimitA * LiveMembers, 0, Spec.MaxChargeA * livePart),
            Math.Clamp(sum.DischargeLimitA * LiveMembers, 0, Spec.MaxDischargeA * livePart),
            Spec.Model
        );
    }
}
