using EdgeController.Control.Equipment;
using EdgeController.Planning;
using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Tariffs;
using EdgeController.Sites;
using EdgeController.Studies.Energy;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Studies.Bills;

/// <param name="EndKwh">Stored above the bottom of the window, at the end.</param>
internal sealed record PricedRun(string Strategy, Bill Bill, double Wear, double EndKwh, EnergyAccount Account)
{
    public double Cost => Bill.Total + Wear;
}

/// <summary>Runs one site through its data under any strategy, and prices each run by the site's tariff.</summary>
internal sealed class PricedRuns
{
    private readonly Site _site;
    private readonly SiteModel _model;
    private readonly StudyData _data;
    private readonly Feeds _feeds = new();
    private readonly Billing _billing;
    private readonly double _wearPerKwh;

    /// <exception cref="InputException">The site cannot be planned, or prices are missing.</exception>
    public PricedRuns(Site site, StudyData data)
    {
        (_site, _data, _model) = (site.Unplanned(), data, SiteModel.Of(site.RequirePlanning().Spec));

        _feeds.Refresh(Settings);
        if (_feeds.Problems is [_, ..] problems)
            throw new InputException(problems);
        _billing = new Billing(
            Settings.Tariff,
            _feeds,
            _model.Battery.CapacityKwh,
            data.Start,
            Duration.FromTimeSpan(data.Step),
            data.LoadW.Length
        );
        _wearPerKwh = Settings.WearAt(_billing.Rates.ToArray());
        var resting = new RestingPilot(data);
        (NoBattery, Demand) = (Run("no-battery", resting), resting.Demand);
    }

    /// <summary>Without outside forecasts, which were not made in this data's past.</summary>
    public PlanSettings Settings => _site.Planning! with { LoadForecast = null, PvForecast = null };

    public PricedRun NoBattery { get; }

    public Demand[] Demand { get; }

    public PricedRun SelfConsumption() => Run("self-consumption", new Pilot(_data));

    public PricedRun OfRack(RackDispatchKind dispatch, string name) => Run(name, new Pilot(_data), _site.WithRackDispatch(dispatch));

    public PricedRun PeakCutting(double peakW, string name) => Run(name, new PeakCuttingPilot(_site.Spec, peakW, _data));

    public PricedRun Foresight(int levels) =>
        Run("perfect-foresight", new ForesightPilot(_model, Settings, _billing, _data, Demand, levels));

    /// <param name="past">Days before the data, for the forecast to learn from.</param>
    public PricedRun Planned(StudyData? past)
    {
        var pilot = new CausalPilot(_model, Settings, _feeds, _data);
        if (past is not null)
        {
            var witness = new RestingPilot(past);
            YearStudy.Run(_site, past, witness);
            pilot.Learn(past, witness.Demand);
        }

        return Run("planned", pilot);
    }

    private PricedRun Run(string name, Pilot pilot, Site? site = null)
    {
        var account = YearStudy.Run(site ?? _site, _data, pilot);
        var battery = _site.Spec.Battery!;
        return new(
            name,
            _billing.Of(pilot.MeterKw, pilot.BatteryKw),
            _wearPerKwh * pilot.BatteryKw.Sum(kw => Math.Max(0, kw)) * _data.Step.TotalHours,
            (_site.Simulation.StartSocs[battery.Name] - battery.Window.Min) * _model.Battery.CapacityKwh + account.StoredKwh,
            account
        );
    }
}
