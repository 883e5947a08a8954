namespace EdgeController.Simulation.Plant.Imperfect;

/// <summary>How one device differs from its description.</summary>
internal sealed record DeviceErrors
{
    public InstrumentError Voltage { get; init; }

    /// <summary>Also of its power.</summary>
    public InstrumentError Current { get; init; }

    /// <summary>How old its readings are. Null is one second for a meter, and none for the rest.</summary>
    public TimeSpan? Lag { get; init; }

    /// <summary>A converter's true loss, as a part of the site file's.</summary>
    public double LossPart { get; init; } = 1;

    /// <summary>The part of a power setpoint that a converter delivers.</summary>
    public double DeliveredPart { get; init; } = 1;
}

internal enum Narrowing
{
    Current,
    Voltage,
}

/// <summary>How one battery and its BMS differ from the site file.</summary>
internal sealed record BatteryErrors
{
    public double CapacityPart { get; init; } = 1;

    public double ResistancePart { get; init; } = 1;

    /// <summary>The reported SoC less the true one, at the start.</summary>
    public double SocError { get; init; }

    public double SocDriftPerHour { get; init; }

    /// <summary>Which of its limits the BMS lowers near full and near empty.</summary>
    public Narrowing NarrowsBy { get; init; }
}

/// <summary>All the ways in which a plant differs from its site file. Whatever is not named is exact.</summary>
/// <param name="Seed">Of the noise.</param>
internal sealed record Imperfections(
    IReadOnlyDictionary<string, DeviceErrors> Devices,
    IReadOnlyDictionary<string, BatteryErrors> Batteries,
    int Seed
)
{
    public static Imperfections None { get; } = new(new Dictionary<string, DeviceErrors>(), new Dictionary<string, BatteryErrors>(), 0);

    public DeviceErrors OfDevice(string name) => Devices.GetValueOrDefault(name) ?? new();

    public BatteryErrors OfBattery(string name) => Batteries.GetValueOrDefault(name) ?? new();
}
