using EdgeController.Control.Components;
using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Sharing;
using EdgeController.Control.Signals;
using EdgeController.Studies.Bills;

namespace EdgeController.Studies.Energy;

/// <summary>A DC site through its data, a step at a time, by the service's own laws of dispatch, limits and sharing. Standby draw is taken from the AC side.</summary>
internal sealed class HouseRun
{
    private readonly StudyData _data;
    private readonly BatterySpec? _battery;
    private readonly ConverterSpec[] _grid;
    private readonly ConverterSpec? _batteryConverter;
    private readonly (LossCurve Loss, double Share)[] _strings;
    private readonly DispatchLaw _law;
    private readonly ISharingLaw _sharing;
    private readonly (ConverterOffer[] Source, ConverterOffer[] Sink) _offers;
    private readonly double[] _sharesW;
    private readonly PowerRange _gridRange;
    private readonly PowerRange _batteryRange;
    private readonly bool _usesFullDepth;
    private readonly Ledger _ledger;

    public HouseRun(SiteSpec site, double startSoc, StudyData data)
    {
        (_data, _battery, _grid) = (data, site.Battery, [.. site.GridConverters.Where(converter => !converter.IsLockedOut)]);
        _batteryConverter = site.Converters.FirstOrDefault(converter => converter.Role == ConverterRole.Battery);
        var pv = site.Converters.Where(converter => converter.IsPv).ToList();
        _strings = [.. pv.Select(converter => (converter.Loss, converter.RatingW / pv.Sum(other => other.RatingW)))];
        (_law, _sharing, _sharesW) = (
            DispatchLaw.Of(site),
            ConverterSelection.LawFor(site.Settings.Sharing, _grid.Length),
            new double[_grid.Length]
        );
        _offers = (
            Array.ConvertAll(_grid, c => new ConverterOffer(c.RatingW, c.Loss)),
            Array.ConvertAll(_grid, c => new ConverterOffer(c.SinkRatingW, c.Loss))
        );
        _gridRange = PowerRange.Of(_grid.Sum(c => c.RatingW), _grid.Sum(c => c.SinkRatingW)).Within(new GridBudget(site).Blind);
        _batteryRange = _battery is null
            ? default
            : _battery.CurrentLimits.Within(_batteryConverter?.Rated ?? PowerRange.Symmetric(double.MaxValue));
        _usesFullDepth = site.Settings.Dispatch == DispatchKind.DualObjective || _grid.Length == 0;
        _ledger = new Ledger(_batteryConverter is null ? _grid : [.. _grid, _batteryConverter], _battery, startSoc, data);
    }

    /// <param name="loadEfficiency">Below 1 for loads behind rectifiers, whose loss is booked in the grid converter's place.</param>
    public EnergyAccount Run(Pilot? pilot = null, double loadEfficiency = 1)
    {
        var (loadW, pvW) = (_data.LoadW, _data.PvW);
        for (var i = 0; i < loadW.Length; i++)
        {
            var (pvLossW, rectifierW) = (0.0, loadW[i] / loadEfficiency - loadW[i]);
            foreach (var (loss, share) in _strings)
                pvLossW += Math.Min(pvW[i] * share, loss.LossW(pvW[i] * share));
            var (busLoadW, busPvW) = (loadW[i] + rectifierW, pvW[i] - pvLossW);
            var now = new Moment(i, _ledger.Soc, new(busLoadW / 1000, busPvW / 1000));
            var (meterW, batteryW) = Step(busLoadW, busPvW, pilot?.Guide(now), pvLossW, rectifierW);
            pilot?.Book(now, meterW, batteryW);
        }

        return _ledger.Close();
    }

    private PowerRange Reach(SocWindow window) => _battery?.Model.Sustainable(_ledger.Soc, window, _data.Step, _batteryRange) ?? default;

    private (double MeterW, double BatteryW) Step(double loadW, double pvW, Guidance? guidance, double pvLossW, double rectifierW)
    {
        var (law, curtail) = (guidance is null ? _law : new(0, guidance), guidance?.Curtail ?? Curtailment.None);
        var (netDemandW, gridRange) = (
            loadW - (curtail == Curtailment.AllPv ? 0 : pvW),
            curtail == Curtailment.None ? _gridRange : _gridRange with { MinW = 0 }
        );
        var normal = Reach(_battery?.Window ?? default);
        var plan = law.Decide(netDemandW, new BatteryReach(normal, _usesFullDepth ? Reach(SocWindow.Full) : normal));

        // Loads outrank the battery's window; a surplus does not.
        if (!gridRange.Contains(plan.GridW))
            plan = GridLimit.Apply(plan, gridRange, PowerRange.Of(Reach(SocWindow.Full).SourceW, normal.SinkW), batteryCanHold: false);

        _sharing.Share(plan.GridW, plan.GridW < 0 ? _offers.Sink : _offers.Source, _sharesW);
        var gridLossW = 0.0;
        for (var i = 0; i < _sharesW.Length; i++)
            gridLossW += _ledger.Run(i, _sharesW[i]);
        var batteryLossW = _batteryConverter is null ? 0 : _ledger.Run(_grid.Length, plan.BatteryW);
        (gridLossW, batteryLossW) = plan.BatteryW == 0 ? (gridLossW + batteryLossW, 0) : (gridLossW, batteryLossW);
        _ledger.Drain(plan.BatteryW + batteryLossW);
        _ledger.Book(plan.GridW + gridLossW, loadW - pvW - plan.BatteryW - plan.GridW, gridLossW + rectifierW, batteryLossW, pvLossW);
        return (plan.GridW + gridLossW, plan.BatteryW);
    }
}
