namespace EdgeController.Devices.Profiles;

/// <summary>How the registers or frames of one kind of device map to named points and commands.</summary>
public abstract record Profile(string Name)
{
    public abstract IReadOnlyList<Point> Points { get; }

    /// <summary>The parts of a command that the device takes.</summary>
    public virtual IEnumerable<CommandField> Takes => [];

    /// <summary>How the register that switches it on and off is saved, if it is.</summary>
    public virtual Storage? SwitchStorage => null;

    /// <summary>The names of the settings that a site may change.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>The device is left alone, and counts as faulty, until these hold.</summary>
    public IReadOnlyList<Requirement> Requirements { get; init; } = [];

    /// <summary>What a scan must find for a device to be of this kind. Empty when it cannot tell.</summary>
    public IReadOnlyList<Clue> Signature { get; init; } = [];

    /// <summary>After this much silence the device gives up its setpoint, without being told to.</summary>
    public TimeSpan? OwnTimeout { get; init; }

    /// <summary>The factory's Modbus unit id, CAN address or I2C address.</summary>
    public byte UsualUnit { get; init; } = 1;

    /// <summary>The role that a scan suggests.</summary>
    public DeviceRole UsualRole { get; init; } = DeviceRole.Sensor;

    public bool HasTimeout => OwnTimeout is not null || Takes.Contains(CommandField.TimeoutS);

    /// <returns>-1 when the profile has no such point.</returns>
    public int IndexOf(string pointName)
    {
        var index = Points.Count - 1;
        while (index >= 0 && Points[index].Name != pointName)
            index--;
        return index;
    }
}

public record Point(string Name, ValueFormat Format, PollGroup Group)
{
    /// <summary>Flags without which this point reads as zero, as a BMS's limit does without its enable bit.</summary>
    public IReadOnlyList<Gate> Gates { get; init; } = [];

    /// <summary>Some devices never send it; as a gate it then counts as open.</summary>
    public bool IsOptional { get; init; }
}

public sealed record Gate(string Point, bool MustBeSet);

public sealed record Requirement(string Point, double Value, string Remedy);

public sealed record Clue(string Point, double Min, double Max);

/// <summary>How often points are renewed, and how long they count.</summary>
/// <param name="Every">Null for every cycle.</param>
/// <param name="Expires">Null to allow for two lost readings.</param>
public sealed record PollGroup(string Name, TimeSpan? Every, TimeSpan? Expires = null)
{
    /// <summary>The group that control depends on. It is read before all others.</summary>
    public const string ControlName = "control";

    public bool IsControl => Name == ControlName;

    public TimeSpan Interval(TimeSpan period) => Every ?? period;

    public TimeSpan Lifetime(TimeSpan period, TimeSpan linkTimeout) => Expires ?? 3 * Interval(period) + 2 * linkTimeout;
}

/// <summary>A register that the device keeps in EEPROM. It is written only when it is known to differ, and within a budget.</summary>
/// <param name="UnlessPoint">While this point is set, the device does not save the register.</param>
public sealed record Storage(int WritesPerDay, string? UnlessPoint = null);
