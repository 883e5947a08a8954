using System.Text;
using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Faults;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Simulation.Soak;

/// <summary>
/// Writes the scenario file of one seed, so what is saved after a failure is exactly what ran. Load and sun move in steps that the site was built for.
/// Episodes of one or two faults follow each other; after each the operator resets, and the site must come back.
/// </summary>
internal sealed class SoakWriter(Site site, int seed, TimeSpan duration)
{
    private const int RecoveryS = 100;
    private const int LongestEpisodeS = 110;

    private readonly Random _random = new(seed);
    private readonly SiteSpec _spec = site.Spec;
    private readonly List<(double AtS, string Row)> _timeline = [];
    private readonly List<string> _expectations = [];

    /// <param name="siteName">A reference name, or a whole path.</param>
    public TextFile Write(string siteName)
    {
        var text = new StringBuilder(
            $"version: 1\nname: {YamlEdit.Quote($"soak of {site.Name}, seed {seed}")}\nsite: {YamlEdit.Quote(siteName)}\nseed: {seed}\n"
        );
        text.Append(
            $"duration: {Durations.Format(duration)}\noverride: {{{string.Join(", ", Variations(SiteLibrary.IsReference(siteName)))}}}\n".AsSpan()
        );
        AddDemand();
        for (var atS = 45.0 + _random.Next(60); atS + LongestEpisodeS + RecoveryS < duration.TotalSeconds;)
            atS = AddEpisode(atS) + RecoveryS + _random.Next(30);
        text.Append("timeline:\n")
            .AppendJoin("", _timeline.OrderBy(row => row.AtS).Select(row => $"  - {{at: {row.AtS:0.0#}s, {row.Row}}}\n"));
        text.Append("expect:\n").AppendJoin("", _expectations.Select(row => $"  - {{{row}}}\n"));
        return new TextFile($"soak-{seed}.yaml", text.ToString());
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    /// <summary>A user's site is taken as it is, but for its charge; a reference site also runs under its other strategies.</summary>
    private IEnumerable<string> Variations(bool isReference)
    {
        yield return $"simulation: {{start_soc_percent: {_random.Next(_spec.Topology is Topology.Network or Topology.Droop ? 40 : 12, 95)}}}";
        if (!isReference)
            yield break;
        if (_spec.Topology is Topology.HeldBus or Topology.BatteryBus)
            yield return $"control: {{dispatch: {Pick("self-consumption", "dual-objective")}, sharing: {Pick("master-slave", "optimal", "equal")}}}";
        if (_spec.Topology is Topology.HeldBus or Topology.BatteryBus && _random.Next(3) == 0)
            yield return $"grid: {{export_limit_w: {Pick(0, 500, 1500)}}}";
        if (_spec.Topology == Topology.Droop)
            yield return $"droop: {{law: {Pick([.. DroopNames.Laws.Keys])}}}";
        if (_spec.Topology == Topology.Rack)
            yield return $"rack: {{dispatch: {Pick("peak-cutting", "peak-cutting", "fixed")}, setpoint_w: {_random.Next(-7, 20) * 1000}}}";
    }

    private void AddDemand()
    {
        var (stepW, mostW, sunW) = DemandScale.Of(site);
        var (loadW, pvW, isNight) = (0.0, 0.0, _random.Next(4) == 0);
        double Next(double nowW, double topW) =>
            Math.Round(Math.Clamp(topW * Math.Pow(_random.NextDouble(), 1.5), nowW - stepW, nowW + stepW));
        for (var atS = 0.0; atS < duration.TotalSeconds; atS += 5 + _random.Next(900) / 10.0)
        {
            _timeline.Add(
                (
                    atS,
                    isNight || atS == 0 || _random.Next(3) > 0 ? $"load_w: {loadW = Next(loadW, mostW)}" : $"pv_w: {pvW = Next(pvW, sunW)}"
                )
            );
        }
    }

    /// <returns>When its last fault ends.</returns>
    private double AddEpisode(double atS)
    {
        var endS = AddFault(atS);
        if (_random.Next(3) == 0)
            endS = Math.Max(endS, AddFault(atS + _random.Next(200) / 10.0));
        _timeline.Add((endS + 20, "do: reset"));
        _expectations.Add($"after: {endS + 20:0.0#}s, within: {RecoveryS - 20}s, then: state is running");
        return endS;
    }

    private double AddFault(double atS)
    {
        var kind = Pick([.. Enum.GetValues<FaultKind>().Where(kind => FaultTargets.Of(kind, site).Length > 0)]);
        var (target, lastsS) = (Pick(FaultTargets.Of(kind, site)), Pick(_random.Next(2, 50) / 10.0, _random.Next(5, 90)));
        var isMeter = site.Devices.Any(device => device.Name == target && device.Role == DeviceRole.Meter);
        var amount = kind switch
        {
            FaultKind.Drop or FaultKind.Split or FaultKind.Duplicate or FaultKind.Corrupt => $", percent: {Pick(5, 30, 70, 100)}",
            FaultKind.BmsLimit => $", percent: {Pick(0, 5, 20, 50)}",
            FaultKind.Delay => $", by: {Pick(20, 150, 400, 1500)}ms",
            FaultKind.Lag => $", by: {Pick(500, 1000, isMeter ? 2000 : 5000)}ms",
            FaultKind.Overheat => $", kelvin: {Pick(30, 55, 75)}",
            FaultKind.ClockJump => $", hours: {Pick(-8760, -1, 0.1, 25)}",
            _ => "",
        };
        _timeline.Add(
            (atS, $"fault: {Field.Word(kind)}{(target == "" ? "" : $", on: {YamlEdit.Quote(target)}")}{amount}, for: {lastsS:0.0#}s")
        );
        return atS + lastsS;
    }
}
