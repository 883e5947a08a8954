using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Sharing;

/// <summary>
/// Turns duties into modes, making before it breaks: the newcomer confirms that it holds the bus, both share by droop,
/// and only then does the old holder let go. It ramps to zero and serves out its minimum time before it rests.
/// </summary>
internal static class BusHandover
{
    /// <param name="minimumTimesApply">False on the way to the fallback.</param>
    public static void Sequence(Assessment now, bool minimumTimesApply)
    {
        var (isConfirmed, isAnyoneReady) = (false, false);
        foreach (var converter in now.Converters)
        {
            var isHeir = converter is { IsUsable: true, Duty.Kind: DutyKind.Hold };
            isConfirmed |= isHeir && converter is { HasConfirmed: true, ReportedMode: ConverterMode.Voltage };
            isAnyoneReady |= converter.IsAwake && (isHeir || converter.MayBeHolding);
        }

        foreach (var converter in now.Converters)
        {
            // If the holder is lost while its heir is still starting, whoever is awake stands in.
            var standsIn =
                !isAnyoneReady && converter.IsAwake && (converter.Spec.Role == ConverterRole.Grid || converter.Bank?.Condition is not null);
            var mustHold = converter.Spec.Role != ConverterRole.Pv && !isConfirmed && (converter.MayBeHolding || standsIn);
            converter.NextMode = mustHold ? ConverterMode.Voltage : ModeFor(converter, now.Now, minimumTimesApply);
        }
    }

    private static ConverterMode ModeFor(TrackedConverter converter, TimeSpan now, bool minimumTimesApply)
    {
        if (!converter.IsUsable)
            return converter.Spec.Role == ConverterRole.Pv ? ConverterMode.Power : ConverterMode.Standby;
        if (converter.Duty.Kind != DutyKind.Rest)
            return converter.Duty.Kind == DutyKind.Hold ? ConverterMode.Voltage : ConverterMode.Power;

        // One that the band still pulls on is needed, whatever the plan says.
        var isIdle = converter.Commanded is { Mode: ConverterMode.Power, PowerW: 0 } && converter is { HasConfirmed: true, IsIdle: true };
        var mayRest = minimumTimesApply
            ? !converter.Timer.IsRunning || (isIdle && converter.Timer.MayStop(now))
            : converter.Commanded is null or { Mode: not ConverterMode.Voltage, PowerW: 0 };
        return mayRest ? ConverterMode.Standby : ConverterMode.Power;
    }
}
