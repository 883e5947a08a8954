using EdgeController.Simulation.Plant;

namespace EdgeController.Simulation.Scenarios;

/// <param name="Expected">The expectation as it was written, or the kind of violation.</param>
/// <param name="Line">In the scenario file; 0 for a rule of the plant.</param>
public sealed record Failure(TimeSpan At, string Expected, string Found, int Line)
{
    public override string ToString() => $"at {At.TotalSeconds:0.0} s, {Expected}{(Line > 0 ? $" (line {Line})" : "")}: {Found}";
}

/// <param name="Simulated">A run ends shortly after its first failure.</param>
/// <param name="Digest">Of the plant's whole course; equal runs have equal digests.</param>
public sealed record ScenarioResult(Scenario Scenario, IReadOnlyList<Failure> Failures, TimeSpan Simulated, ulong Digest, Trace? Trace)
{
    public string? SkippedBecause { get; init; }

    /// <summary>For each rule that applies to the site, how long a fault relaxed it.</summary>
    internal IReadOnlyDictionary<ViolationKind, TimeSpan> Waived { get; init; } = new Dictionary<ViolationKind, TimeSpan>();

    public int FaultsInjected => Scenario.Timeline.Count(happening => happening.Begins is not null && happening.At <= Simulated);

    public bool HasFailed => Failures.Count > 0;
}
