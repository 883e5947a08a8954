using EdgeController.Commissioning.Benches;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Devices.Board;
using EdgeController.Runtime.Monitoring;

namespace EdgeController.Commissioning.Steps;

/// <summary>The steps that prove what stops the power.</summary>
internal static class Protection
{
    private static readonly TimeSpan ForAHand = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan ForADevice = TimeSpan.FromSeconds(5);

    public static void EmergencyStop(TestRig rig)
    {
        if (!rig.Spec.Io.HasEmergencyStop)
            throw StepEnded.NotApplicable("the site has no emergency-stop input");
        bool IsLatched() => rig.Site.Control.Latched.HasFlag(Faults.EmergencyStop);

        // A module that is enabled at zero watts shows that the stop reaches it.
        rig.GetReady();
        rig.Settle(
            new Trial { Alone = rig.Spec.Topology == Topology.Rack ? rig.Steerable.First() : null, Holder = rig.HolderBeside(null) }
        );
        rig.DropGuard();
        rig.Ask(HandAction.PressEmergencyStop, "Press the emergency stop.");
        Require(rig.Until(IsLatched, ForAHand), "the emergency-stop input never opened; check the button and its wiring");
        var pressedAt = rig.Now;
        DeviceSnapshot? StillOn() =>
            rig.Site.Devices.FirstOrDefault(device => device.Converter is { Mode: not (null or ConverterMode.Off) });
        Require(
            rig.Until(() => StillOn() is null, ForADevice + 3 * rig.Spec.Settings.Period),
            $"{StillOn()?.Spec.Name} did not switch off"
        );
        rig.Note($"every converter reported off {(rig.Now - pressedAt).TotalSeconds:0.0} s after the input opened");

        rig.Ask(HandAction.ReleaseEmergencyStop, "Release it, and do not reset yet.");
        Require(rig.Until(() => rig.Loop.Image.EmergencyCircuit.Value == 1, ForAHand), "the emergency-stop circuit did not close again");
        Require(!rig.Until(() => !IsLatched(), TimeSpan.FromSeconds(2)), "the stop cleared by itself; check the reset input");
        rig.Note("it stayed latched after the release");
        if (
            rig
                .Loop.Devices.Select(device => device.Spec.Profile)
                .OfType<IoProfile>()
                .Single()
                .Inputs.Any(line => line.Purpose == LinePurpose.Reset)
        )
        {
            rig.Ask(HandAction.PressReset, "Press the reset button.");
        }
        else
        {
            rig.Loop.RequestReset();
        }

        Require(rig.Until(() => !IsLatched(), ForAHand), "the reset input never closed; check the button and its wiring");
    }

    public static void Contactors(TestRig rig)
    {
        if (rig.Spec.Io.Contactors.Count == 0)
            throw StepEnded.NotApplicable("the site has no contactor");
        rig.GetReady();
        rig.DropGuard();
        rig.Request(new Trial { OpensContactors = true });
        var isOpen = rig.Until(
            () => rig.Loop.Image.ContactorFeedback.All(feedback => feedback.Value == 0) || rig.Site.Control.Latched != Faults.None,
            TimeSpan.FromMinutes(1)
        );
        Require(rig.Site.Control.Latched == Faults.None, Explanations.Of(rig.Site.Control.Latched));
        Require(isOpen, "the converters did not come to rest, so the contactors were left closed");
        rig.Note("opened, and the feedback followed");

        rig.Wait(ForADevice);
        var closingAt = rig.Now;
        rig.GetReady();
        rig.Note($"closed again, with any precharge, in {(rig.Now - closingAt).TotalSeconds:0.0} s");
    }

    public static void Fallback(TestRig rig)
    {
        int[] timed =
        [
            .. rig.Spec.Converters.Index().Where(c => !c.Item.IsLockedOut && rig[c.Index].Spec.Profile.HasTimeout).Select(c => c.Index),
        ];
        if (timed.Length == 0)
            throw StepEnded.NotApplicable("no converter has a timeout; each runs on as it was if the gateway dies");
        rig.GetReady();
        foreach (var i in timed)
        {
            var (spec, holder) = (rig.Spec.Converters[i], rig.HolderBeside(i));
            var (declared, isRack) = (DeclaredFallback.For(rig.Spec, spec), rig.Spec.Topology == Topology.Rack);
            var trial = rig.CanOppose(holder, 0)
                ? new Trial
                {
                    Alone = i,
                    PowerW = Wiring.LowPower * spec.RatingW,
                    Holder = holder,
                }
                : new Trial { Holder = i };
            bool HasFallenBack() =>
                isRack
                    ? Math.Abs(rig.PowerW(i)) < 0.02 * spec.RatingW
                    : rig[i].Converter?.Mode == declared.Fallback.Mode && rig[i]["in_fallback"] != 0;
            rig.Settle(trial);
            if (HasFallenBack())
            {
                rig.Note($"{spec.Name}: not tested, because its fallback cannot be told from its normal running");
                continue;
            }

            var (silentAt, timeout) = (rig.Now, rig[i].Spec.Profile.OwnTimeout * 7 ?? declared.Timeout);
            rig.Request(trial with { SilentTowards = i });
            Require(
                rig.Until(HasFallenBack, timeout + TimeSpan.FromSeconds(2) + 3 * rig.Spec.Settings.Period),
                $"{spec.Name} still ran at {rig.PowerW(i):0} W, {(rig.Now - silentAt).TotalSeconds:0} s after its last command; its revert timer does not fire"
            );
            rig.Note($"{spec.Name} fell back after {(rig.Now - silentAt).TotalSeconds:0.0} s");
        }
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
            throw StepEnded.Failed(otherwise);
    }
}
