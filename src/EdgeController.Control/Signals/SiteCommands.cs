using EdgeController.Control.Equipment;

namespace EdgeController.Control.Signals;

/// <summary>The outputs of one cycle.</summary>
public sealed class SiteCommands(SiteSpec site)
{
    /// <summary>Null is silence, which leaves a converter to its own timeout and fallback.</summary>
    public ConverterCommand?[] Converters { get; } = new ConverterCommand?[site.Converters.Count];

    /// <summary>False until enough is known to drive the lines below without disturbing anything.</summary>
    public bool DrivesOutputs { get; set; }

    public (bool Coil, bool Precharge)[] Contactors { get; } = new (bool, bool)[site.Io.Contactors.Count];

    /// <summary>A bit for each load whose relay is open.</summary>
    public ulong LoadsOff { get; set; }

    /// <summary>Not sent, only recorded: what peak cutting has saved in this billing interval, which a replay that joins late could not work out.</summary>
    public double IntervalSavedWs { get; set; }

    /// <summary>Toggled by every cycle that is in control, and by nothing else.</summary>
    public bool Heartbeat { get; set; }
}
