using EdgeController.Control.Supervision;

namespace EdgeController.Control;

/// <summary>What must outlive the process.</summary>
/// <param name="BurstUsed">Of the battery's budget of time above its continuous current.</param>
/// <param name="Converters">By name.</param>
public sealed record ControlMemory(Faults Latched, TimeSpan BurstUsed, IReadOnlyDictionary<string, ServiceRecord> Converters)
{
    /// <summary>By the battery's name.</summary>
    public IReadOnlyDictionary<string, double> WearCosts { get; init; } = new Dictionary<string, double>();

    /// <summary>By how much each converter's voltmeter reads too high, by its name.</summary>
    internal IReadOnlyDictionary<string, double> VoltageOffsetsV { get; init; } = new Dictionary<string, double>();

    public static ControlMemory Blank { get; } = new(Faults.None, TimeSpan.Zero, new Dictionary<string, ServiceRecord>());
}

public readonly record struct ServiceRecord(TimeSpan OperatingTime, int Starts);
