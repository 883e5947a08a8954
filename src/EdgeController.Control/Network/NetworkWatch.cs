using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Network;

/// <summary>The state of a network of batteries that have no BMS: their charge, its lowest voltage, and its faults.</summary>
internal sealed class NetworkWatch(NetworkSpec network, TimeSpan period)
{
    // The nodes are read one after another, so for a moment after every step they contradict each other.
    private readonly TimeSpan _mustLast = TimeSpan.FromSeconds(4) + 2 * period;
    private readonly double _smoothing = 1 - Math.Exp(-period / TimeSpan.FromSeconds(10));
    private readonly NetworkDiagnosis _diagnosis = new(network);
    private readonly LeadAcid _anyBattery = network.Nodes.First(node => node.Source is not null).Source!.Battery;
    private readonly double[] _voltageV = new double[network.Nodes.Count];
    private readonly double[] _fedA = new double[network.Nodes.Count];
    private readonly double?[] _soc = new double?[network.Nodes.Count];
    private (int? OpenSegment, int? LostSource, bool Circulates) _suspected,
        _confirmed;
    private TimeSpan _suspectedAt;
    private double? _guessedSoc;

    public NetworkFindings Findings { get; private set; }

    public Faults Faults { get; private set; }

    /// <summary>Of the emptiest source that is still connected.</summary>
    public double? Soc { get; private set; }

    /// <summary>Of the nodes that are alive.</summary>
    public double? LowestV { get; private set; }

    public double LoadW { get; private set; }

    public bool HearsAllLoads { get; private set; }

    public double? SocOf(int node) => _soc[node];

    public void Update(ReadOnlySpan<NodeReadings> nodes, TimeSpan now)
    {
        var (isComplete, silentSource, silentSources, circulatingA) = (true, default(int?), 0, 0.0);
        (Soc, LowestV, LoadW, Faults) = (null, null, 0, Faults.None);
        HearsAllLoads = true;
        for (var i = 0; i < nodes.Length; i++)
        {
            var spec = network.Nodes[i];
            if (
                nodes[i] is not { VoltageV.Value: { } voltageV }
                || (spec.Source is null && spec.Load is null ? 0 : nodes[i].CurrentA.Value) is not { } currentA
            )
            {
                (isComplete, _soc[i], silentSource) = (false, null, spec.Source is null ? silentSource : i);
                HearsAllLoads &= spec.Load is null;
                silentSources += spec.Source is null ? 0 : 1;
                Faults |= spec.Sensors.Count > 0 ? Faults.SensorSilent : Faults.None;
                continue;
            }

            (_voltageV[i], _fedA[i]) = (voltageV, spec.Source is null ? -currentA : currentA);
            (LoadW, circulatingA) = spec.Source is null
                ? (LoadW + voltageV * currentA, circulatingA)
                : (LoadW, circulatingA + Math.Max(0, -currentA));
            var batteryA = currentA - nodes[i].ChargerA(spec);
            Faults |= batteryA is null ? Faults.SensorSilent : Faults.None;
            if (i != _confirmed.LostSource)
                Take(i, voltageV, batteryA);
        }

        // With no source heard, the lowest voltage still bounds the charge from below, so loads go on being shed.
        _guessedSoc = Soc is null && LowestV is { } lowestV ? Smooth(_guessedSoc, _anyBattery.SocAt(lowestV, 0)) : null;
        Soc ??= _guessedSoc;

        // Several that fall silent together are more likely one adapter.
        var (open, lost) = isComplete ? _diagnosis.Find(_voltageV, _fedA) : (null, silentSources == 1 ? silentSource : null);
        Confirm(open, lost, circulatingA, now);
    }

    private double Smooth(double? before, double soc) => double.Lerp(before ?? soc, soc, _smoothing);

    private void Take(int node, double voltageV, double? batteryA)
    {
        // A node that is cut off altogether says nothing of the rest.
        if (voltageV > 1 && !(LowestV < voltageV))
            LowestV = voltageV;
        if (network.Nodes[node].Source is not { } source)
            return;
        _soc[node] = batteryA is { } amps ? Smooth(_soc[node], source.Battery.SocAt(voltageV, amps)) : null;
        Soc = Soc < _soc[node] ? Soc : _soc[node] ?? Soc;
    }

    private void Confirm(int? open, int? lost, double circulatingA, TimeSpan now)
    {
        var circulates = circulatingA > network.CirculatingLimitA * (_confirmed.Circulates ? 0.8 : 1);
        if (open != _suspected.OpenSegment || lost != _suspected.LostSource || circulates != _suspected.Circulates)
            (_suspected, _suspectedAt) = ((open, lost, circulates), now);
        _confirmed = now - _suspectedAt >= _mustLast ? _suspected : _confirmed;
        Findings = new NetworkFindings(circulatingA, _confirmed.OpenSegment, _confirmed.LostSource);
        Faults |=
            (Findings.OpenSegment is null ? Faults.None : Faults.OpenSegment)
            | (Findings.LostSource is null ? Faults.None : Faults.LostSource)
            | (_confirmed.Circulates ? Faults.CirculatingCurrent : Faults.None);
    }
}
