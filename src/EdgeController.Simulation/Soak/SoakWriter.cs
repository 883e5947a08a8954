using EdgeController.Control.Equipment;
using EdgeController.Simulation.Faults;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Simulation.Soak;

/// <summary>
/// Writes the scenario of one seed, so what is saved after a failure is exactly what ran. Episodes of one or two faults, or of an
/// operator's order, follow each other. After each the operator resets, and the site must come back.
/// </summary>
internal sealed class SoakWriter
{
    private const int ResetAfterS = 20;
    private const int RecoveryS = 100;
    private const int LongestEpisodeS = 110;

    private readonly Site _site;
    private readonly Dice _dice;
    private readonly List<ScriptRow> _timeline;
    private readonly List<ScriptRow> _expectations = [];
    private readonly double[] _stepTimesS;

    private SoakWriter(Site site, Dice dice, TimeSpan duration)
    {
        _site = site;
        _dice = dice;
        _timeline = new DemandWriter(site, dice).Write(duration);
        _stepTimesS = [.. _timeline.Select(row => row.AtS)];
    }

    /// <param name="siteName">A reference name, or a whole path.</param>
    /// <exception cref="InputException">The site has errors.</exception>
    public static SoakScript Write(string siteName, int seed, TimeSpan duration)
    {
        var findings = new Findings();
        var site = SiteLibrary.Read(SiteLibrary.Open(siteName), findings);
        findings.ThrowOnError();

        var dice = new Dice(seed);
        var overrides = new SiteVariations(site!.Spec, dice).Draw(SiteLibrary.IsReference(siteName));
        var script = new SoakScript($"soak of {site.Name}, seed {seed}", siteName, seed, duration, overrides);
        var writer = new SoakWriter(script.ToScenario($"soak-{seed}.yaml").Site, dice, duration);
        writer.AddEpisodes(duration);
        return script with { Timeline = writer._timeline, Expectations = writer._expectations };
    }

    private void AddEpisodes(TimeSpan duration)
    {
        for (var atS = NextStart(45); atS + LongestEpisodeS + RecoveryS < duration.TotalSeconds;)
        {
            var endS = _dice.OneIn(10) ? AddOrder(atS) : AddFault(atS);
            if (_dice.OneIn(3))
                endS = Math.Max(endS, AddFault(atS + _dice.Seconds(0, 20)));
            _timeline.Add(new(endS + ResetAfterS, "do: reset"));
            _expectations.Add(new(endS + ResetAfterS, $"within: {RecoveryS - ResetAfterS}s, then: state is running"));
            atS = NextStart(endS + RecoveryS);
        }
    }

    // A third of the episodes begin just after a step, while the controller is still answering it.
    private double NextStart(double earliestS) =>
        _dice.OneIn(3) && Array.Find(_stepTimesS, stepS => stepS >= earliestS) is > 0 and var nextStepS
            ? nextStepS + _dice.Seconds(0, 2.5)
            : earliestS + _dice.Seconds(0, 30);

    private double NextLengthS() => _dice.Pick(_dice.Seconds(0.2, 5), _dice.Seconds(5, 90));

    /// <returns>When it ends.</returns>
    private double AddOrder(double atS)
    {
        var spec = _site.Spec;
        List<string> orders = ["stop_dispatch: true"];
        if (spec.Battery is { } battery && spec.GridConverters.Any())
            orders.Add($"setpoint_w: {Math.Round(_dice.Between(-1, 1) * battery.CurrentLimits.SourceW)}");
        if (spec.Topology == Topology.Rack)
            orders.Add($"lock_out: [{YamlEdit.Quote(_dice.Pick([.. spec.Converters]).Name)}]");

        var endS = atS + NextLengthS();
        _timeline.Add(new(atS, $"orders: {{{_dice.Pick([.. orders])}}}"));
        _timeline.Add(new(endS, "orders: {}"));
        return endS;
    }

    /// <returns>When it ends.</returns>
    private double AddFault(double atS)
    {
        var kind = _dice.Pick([.. Enum.GetValues<FaultKind>().Where(kind => FaultTargets.Of(kind, _site).Length > 0)]);
        var target = _dice.Pick(FaultTargets.Of(kind, _site));
        var lastsS = NextLengthS();
        var place = target == "" ? "" : $", on: {YamlEdit.Quote(target)}";
        _timeline.Add(new(atS, $"fault: {Field.Word(kind)}{place}{AmountOf(kind, target)}, for: {lastsS:0.0#}s"));
        return atS + lastsS;
    }

    private string AmountOf(FaultKind kind, string target)
    {
        var battery = _site.Spec.Batteries.FirstOrDefault(candidate => candidate.Bms.Contains(target));
        string Volts(double leastLevel, double mostLevel) =>
            $", volts: {double.Lerp(battery!.MinV, battery.MaxV, _dice.Between(leastLevel, mostLevel)):0.0}";

        return kind switch
        {
            FaultKind.Drop or FaultKind.Split or FaultKind.Duplicate or FaultKind.Corrupt => $", percent: {_dice.Pick(5, 30, 70, 100)}",
            FaultKind.BmsLimit => $", percent: {_dice.Pick(0, 5, 20, 50)}",
            FaultKind.UnderDeliver => $", percent: {_dice.Pick(0, 30, 70)}",
            FaultKind.SocJump => $", percent: {_dice.Pick(-15, -5, 5, 15)}",
            FaultKind.BmsChargeVoltage => Volts(0.55, 0.75),
            FaultKind.BmsDischargeVoltage => Volts(0.35, 0.55),
            FaultKind.BmsToggle => $", amps: {_dice.Between(0.15, 0.5) * battery!.MaxChargeA:0}",
            FaultKind.StrayLoad => $", watts: {_dice.Between(-0.1, 0.3) * battery!.CurrentLimits.SinkW:0}",
            FaultKind.Delay => $", by: {_dice.Pick(20, 150, 400, 1500)}ms",
            FaultKind.Lag => $", by: {_dice.Pick(500, 1000, 2000, 5000)}ms",
            FaultKind.Overheat => $", kelvin: {_dice.Pick(30, 55, 75)}",
            FaultKind.ClockJump => $", hours: {_dice.Pick(-8760, -1, 0.1, 25)}",
            _ => "",
        };
    }
}
