using EdgeController.Commissioning.Benches;
using EdgeController.Commissioning.Steps;

namespace EdgeController.Commissioning;

/// <summary>Runs the steps in order, up to the first that fails. However it ends, the site is left in its fallback.</summary>
/// <param name="say">Shows progress, and asks the person for what only a hand can do.</param>
public sealed class Procedure(IBench bench, Action<string> say, CancellationToken interrupted)
{
    private static readonly Step[] ReadOnly =
    [
        new("links", "Every device answers", Survey.Links),
        new("identity", "Identity", Survey.Identity),
        new("ratings", "Ratings against the site file", Survey.Ratings),
        new("sensors", "Sensor plausibility", Survey.Sensors),
        new("bms-limits", "BMS limits", Survey.BmsLimits),
    ];

    // What stops power is proven before any flows.
    private static readonly Step[] Active =
    [
        new("emergency-stop", "Emergency stop", Protection.EmergencyStop),
        new("contactor", "Contactors and precharge", Protection.Contactors),
        new("each-alone", "Each converter alone, in each direction", Wiring.EachAlone),
        new("meter-sign", "Meter sign and scale", Wiring.MeterSign),
        new("address-mapping", "Converter-to-address mapping", Wiring.AddressMapping),
        new("step-response", "Step response", Performance.StepResponse),
        new("cooling", "Cooling", Performance.Cooling),
        new("efficiency", "Efficiency sweep", EfficiencySweep.Run),
        new("sharing", "Sharing", Performance.Sharing),
        new("handover", "Handover", Performance.Handover),
        new("fallback", "Fallback when we go silent", Protection.Fallback),
    ];

    private readonly List<StepRecord> _records = [];
    private readonly TestRig _rig = new(bench, say, interrupted);
    private string? _whyEnded;

    /// <param name="confirm">Asked once, before anything is written.</param>
    public CommissioningRecord Run(Func<bool> confirm)
    {
        var beganAt = DateTimeOffset.Now;
        _rig.Connect(observeOnly: true);
        Array.ForEach(ReadOnly, Perform);
        if (_whyEnded is null && !confirm())
            _whyEnded = "the steps that move power were not confirmed";
        if (_whyEnded is null)
            _rig.Connect(observeOnly: false);
        try
        {
            Array.ForEach(Active, Perform);
        }
        finally
        {
            _rig.Stop();
        }

        return new CommissioningRecord(bench.Site.Name, beganAt, _rig.Now, bench.IsSimulated, _records, _rig.Efficiencies);
    }

    private void Perform(Step step)
    {
        if (_whyEnded is not null)
        {
            _records.Add(new StepRecord(step.Name, step.Title, Outcome.NotRun, _whyEnded, [], []));
            return;
        }

        say($"[{_records.Count + 1,2}/{ReadOnly.Length + Active.Length}] {step.Title}");
        var (findings, charts) = _rig.BeginStep();
        var (outcome, remark) = (Outcome.Passed, default(string));
        try
        {
            step.Run(_rig);
        }
        catch (StepEnded ended)
        {
            (outcome, remark) = (ended.Outcome, ended.Message);
            _whyEnded = outcome switch
            {
                Outcome.Failed => $"{step.Name} failed",
                Outcome.NotRun => remark,
                _ => null,
            };
        }

        say(
            $"        {outcome switch { Outcome.Passed => "passed", Outcome.Failed => $"FAILED: {remark}", _ => $"not tested: {remark}" }}"
        );
        _records.Add(new StepRecord(step.Name, step.Title, outcome, remark, findings, charts));
    }

    private sealed record Step(string Name, string Title, Action<TestRig> Run);
}
