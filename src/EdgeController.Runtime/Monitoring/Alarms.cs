using EdgeController.Control.Supervision;
using EdgeController.Runtime.Plans;
using NodaTime;

namespace EdgeController.Runtime.Monitoring;

internal enum Severity
{
    Warning,

    /// <summary>The site is not being dispatched.</summary>
    Critical,
}

/// <param name="Code">Stable, for programs.</param>
/// <param name="Subject">A device's name; empty for the site. With the code, it identifies the alarm.</param>
internal sealed record Alarm(string Code, string Subject, Severity Severity, string Cause, string Remedy)
{
    public Instant Since { get; init; }

    /// <summary>Our messages of trouble are written as "cause; remedy".</summary>
    public static Alarm From(string code, string subject, string trouble, string otherwise) =>
        trouble.Split("; ", 2) is [var cause, var remedy]
            ? new(code, subject, Severity.Warning, cause, remedy)
            : new(code, subject, Severity.Warning, trouble, otherwise);
}

/// <summary>What is wrong in a snapshot, and what to do about it.</summary>
internal static class Alarms
{
    private static readonly (Faults Fault, Alarm Alarm)[] OfFaults =
    [
        Latching(Faults.EmergencyStop, "emergency-stop", "make the site safe, release the button, then reset"),
        Latching(Faults.ContactorWelded, "contactor-welded", "isolate the battery, replace the contactor, then reset"),
        Latching(Faults.ContactorOpen, "contactor-open", "check its coil and its feedback contact, then reset"),
        Latching(Faults.PrechargeFailed, "precharge-failed", "check the precharge resistor and the link for a short, then reset"),
        Latching(Faults.Runaway, "runaway", "find the converter that ignores its commands, then reset"),
        (
            Faults.CannotOperate,
            new("cannot-operate", "", Severity.Critical, "too little answers to control the site", "mend what the other alarms name")
        ),
        (
            Faults.StrategyFailed,
            new("strategy-failed", "", Severity.Critical, "the strategy failed", "choose another, and report the error in the log")
        ),
        (Faults.NoGrid, new("no-grid", "", Severity.Warning, "no converter to the grid can be used", "check the supply and its breaker")),
        (Faults.NoClock, new("no-clock", "", Severity.Warning, "the clock is not set, so the timetable rests", "start a time service")),
    ];

    public static IEnumerable<Alarm> In(SiteSnapshot site, PlanStatus plan)
    {
        var (status, network) = (site.Control, site.Spec.Network);
        if (status.State == SiteState.Starting)
            yield break;
        foreach (var (fault, alarm) in OfFaults)
        {
            if ((status.Faults & fault) != 0)
                yield return alarm;
        }

        var converter = 0;
        foreach (var device in site.Devices)
        {
            var isLockedOut =
                device.Converter is not null && (site.Spec.Converters[converter].IsLockedOut | status.Orders.LocksOut(converter++));
            if (!isLockedOut && Explanations.Of(device) is { } trouble)
                yield return Explanations.AlarmOfSymptom(device) ?? Alarm.From("device", device.Spec.Name, trouble, RemedyFor(device));
        }

        if (status.Faults.HasFlag(Faults.NoPlan) && plan.Lack is { } lack)
            yield return Alarm.From("no-plan", "", $"there is no plan: {lack}", "self-consumption stands in until that is mended");
        foreach (var (index, warning) in plan.Warnings.Index())
            yield return new("plan", $"warning {index + 1}", Severity.Warning, warning.Cause, warning.Remedy);
        foreach (var (_, load) in site.Spec.Loads.Index().Where(load => (status.ShedLoads & (1UL << load.Index)) != 0))
        {
            yield return new(
                "load-shed",
                load.Name,
                Severity.Warning,
                "it is switched off for lack of power or charge",
                "it comes back when there is room"
            );
        }

        if (status.Network.OpenSegment is { } segment)
        {
            yield return new(
                "open-segment",
                network!.NameOf(segment),
                Severity.Warning,
                "the segment is open",
                "check its cable and its fuse"
            );
        }

        if (status.Network.LostSource is { } node)
            yield return new("lost-source", network!.Nodes[node].Name, Severity.Warning, "it feeds nothing", "check its breaker");
        if (status.Faults.HasFlag(Faults.CirculatingCurrent))
        {
            yield return new(
                "circulating-current",
                "",
                Severity.Warning,
                "current circulates between the sources",
                "compare their batteries and charger settings"
            );
        }
    }

    private static (Faults, Alarm) Latching(Faults fault, string code, string remedy) =>
        (fault, new(code, "", Severity.Critical, Explanations.Of(fault), remedy));

    private static string RemedyFor(DeviceSnapshot device) =>
        device.Converter?.Health switch
        {
            ConverterHealth.Tripped => "read the fault at the device, and clear it there",
            ConverterHealth.Overheated => "check its fan and its air path",
            ConverterHealth.Disobeys => "check that it is set to remote control",
            _ => "check its power and its cable",
        };
}
