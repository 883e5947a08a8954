using EdgeController.Control.Signals;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant;
using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Simulation.Scenarios;

internal enum OperatorAction
{
    Reset,
    Stop,
    Start,
}

/// <summary>A load that switches on and off, as a hob does, on top of the steady one.</summary>
internal sealed record Pulse(double PowerW, TimeSpan OnFor, TimeSpan OffFor)
{
    public double PowerWAfter(TimeSpan elapsed) => elapsed.Ticks % (OnFor + OffFor).Ticks < OnFor.Ticks ? PowerW : 0;
}

/// <summary>One row of a timeline. What it leaves null stays as it is.</summary>
internal sealed record Happening(TimeSpan At)
{
    public double? LoadW { get; init; }

    public double? PvW { get; init; }

    public double? OtherLoadW { get; init; }

    public Pulse? Pulse { get; init; }

    public Orders? Orders { get; init; }

    public OperatorAction? Action { get; init; }

    public Fault? Begins { get; init; }

    public Fault? Ends { get; init; }
}

internal enum Quantifier
{
    Always,
    Never,

    /// <summary>At some moment of the span.</summary>
    Within,
    AtEnd,
}

/// <param name="Words">As the file has it.</param>
internal sealed record Expectation(Quantifier Quantifier, Condition Condition, TimeSpan From, TimeSpan Until, string Words, int Line);

/// <summary>A scenario file that has passed every check.</summary>
public sealed class Scenario
{
    public required string Name { get; init; }

    public required TextFile File { get; init; }

    public required Site Site { get; init; }

    public required TimeSpan Duration { get; init; }

    /// <summary>Its seed also feeds the wire's chance faults.</summary>
    internal Imperfections Imperfections { get; init; } = Imperfections.None;

    /// <summary>In order of time.</summary>
    internal IReadOnlyList<Happening> Timeline { get; init; } = [];

    internal IReadOnlyList<Expectation> Expectations { get; init; } = [];

    internal IReadOnlyList<ViolationKind> Tolerated { get; init; } = [];

    /// <returns>Null if there are errors.</returns>
    public static Scenario? Read(TextFile file, Findings findings) => ScenarioReader.Read(file, findings);
}
