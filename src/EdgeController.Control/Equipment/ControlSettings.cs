namespace EdgeController.Control.Equipment;

public enum DispatchKind
{
    SelfConsumption,
    DualObjective,
    Planned,
}

public enum SharingKind
{
    MasterSlave,
    Optimal,
    Equal,
}

public sealed record ControlSettings
{
    public const int MostStartsPerHour = 360;

    public TimeSpan Period { get; init; } = TimeSpan.FromMilliseconds(100);

    public DispatchKind Dispatch { get; init; }

    public SharingKind Sharing { get; init; }

    public double Beta { get; init; } = 0.03;

    public TimeSpan LookAhead { get; init; } = TimeSpan.FromMinutes(15);

    /// <summary>Under planned dispatch, also without a plan, the battery keeps this for an outage.</summary>
    public double ReserveSoc { get; init; }

    public double HysteresisW { get; init; } = 25;

    public double SocHysteresis { get; init; } = 0.02;

    public TimeSpan MinOnTime { get; init; } = TimeSpan.FromMinutes(2);

    public TimeSpan MinOffTime { get; init; } = TimeSpan.FromSeconds(30);

    public int MaxStartsPerHour { get; init; } = 6;

    /// <summary>How long a converter goes on without a command; null to derive it from the period.</summary>
    public TimeSpan? ChosenDeviceTimeout { get; init; }

    public TimeSpan DeviceTimeout => ChosenDeviceTimeout ?? TimeSpan.FromSeconds(Math.Max(2, 4 * Period.TotalSeconds));

    internal double PartialLoadLimitW(DispatchKind dispatch, double smallestGridW) =>
        dispatch == DispatchKind.DualObjective ? Beta * smallestGridW : 0;
}
