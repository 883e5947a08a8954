namespace EdgeController.Control.Equipment;

public enum RackDispatchKind
{
    Fixed,
    Timetable,
    PeakCutting,
    Planned,
    SelfConsumption,
}

public enum ModuleOrder
{
    RuntimeAndTemperature,
    Runtime,
    Fixed,
}

/// <summary>Local time since Monday 00:00. It may run past the end of the week, into the next.</summary>
public sealed record TimetableEntry(TimeSpan From, TimeSpan Until, double PowerW);

/// <summary>Power is on the AC side, positive when the battery discharges.</summary>
public sealed record RackSettings
{
    public RackDispatchKind Dispatch { get; init; }

    public double SetpointW { get; init; }

    public IReadOnlyList<TimetableEntry> Timetable { get; init; } = [];

    /// <summary>The mean import that no billing interval is to exceed.</summary>
    public double PeakW { get; init; }

    /// <summary>Up to this SoC, peak cutting charges from the grid too.</summary>
    public double GridChargeSoc { get; init; } = 0.5;

    public ModuleOrder Order { get; init; }

    /// <summary>A preference, not a limit: at full power a module runs well above it.</summary>
    public double PreferBelowC { get; init; } = 40;

    public double DerateC { get; init; } = 70;

    public double TripC { get; init; } = 85;

    /// <summary>The lead in operating time at which a running module hands over to an idle one.</summary>
    public TimeSpan RotateAfter { get; init; } = TimeSpan.FromMinutes(30);
}
