using EdgeController.Control.Supervision;

namespace EdgeController.Control;

/// <summary>What must outlive the process.</summary>
/// <param name="BurstUsed">Of the battery's budget of time above its continuous current.</param>
/// <param name="Converters">By name.</param>
public sealed record ControlMemory(Faults Latched, TimeSpan BurstUsed, IReadOnlyDictionary<string, ServiceRecord> Converters)
{
    /// <summary>By the battery's name.</summary>
    public IReadOnlyDictionary<string, double> WearCosts { get; init; } = new Dictionary<string, double>();

    public static ControlMemory Blank { get; } = new(Faults.None, TimeSpan.Zero, new Dictionary<string, ServiceRecord>());
}

public readonly record struct ServiceRecord(TimeSpan OperatingTime, int Starts);
