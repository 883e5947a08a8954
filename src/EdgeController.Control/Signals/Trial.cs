namespace EdgeController.Control.Signals;

/// <summary>What a commissioning test asks for. Converters are named by their index; all that it does not name rest.</summary>
public sealed record Trial
{
    /// <summary>One converter, to follow <see cref="PowerW"/>. Null shares that power among the grid converters by their law, or among all modules.</summary>
    public int? Alone { get; init; }

    public double PowerW { get; init; }

    /// <summary>Who holds a bus that needs holding.</summary>
    public int? Holder { get; init; }

    /// <summary>Gets no commands, so that its own timeout can be seen.</summary>
    public int? SilentTowards { get; init; }

    public bool OpensContactors { get; init; }
}
