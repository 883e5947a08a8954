using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Devices.Profiles;
using EdgeController.Reports;

namespace EdgeController.Commissioning.Steps;

/// <summary>The steps that run the converters as the service will.</summary>
internal static class Performance
{
    private static readonly TimeSpan HeatRun = TimeSpan.FromMinutes(8);

    public static void StepResponse(TestRig rig)
    {
        int[] testable = [.. rig.Steerable.Where(i => rig.CanOppose(rig.HolderBeside(i), 0.5 * rig.Spec.Converters[i].RatingW))];
        if (testable.Length == 0)
            throw StepEnded.NotApplicable("no second converter can hold the bus meanwhile");
        rig.GetReady();
        var curves = new List<Curve>();
        rig.Draw(new Chart("From 10 to 50 % of rating, along the ramp", "s", "% of rating", curves));
        foreach (var i in testable)
        {
            var (spec, points) = (rig.Spec.Converters[i], new List<(double X, double Y)>());
            var trial = new Trial
            {
                Alone = i,
                PowerW = Wiring.LowPower * spec.RatingW,
                Holder = rig.HolderBeside(i),
            };
            rig.Settle(trial);
            var start = rig.Now;
            rig.OnCycle = () => points.Add(((rig.Now - start).TotalSeconds, 100 * rig.PowerW(i) / spec.RatingW));
            var finalPercent = 100 * rig.Settle(trial with { PowerW = 0.5 * spec.RatingW }) / spec.RatingW;
            rig.OnCycle = null;
            curves.Add(new Curve(spec.Name, points));

            var (settledS, overshoot) = (
                points.FindLast(point => Math.Abs(point.Y - finalPercent) > 2).X,
                Math.Max(0, points.Max(point => point.Y) - finalPercent)
            );
            var allowedS = 0.4 * spec.RatingW / spec.RampWPerS + 1.5 + 2 * rig.Spec.Settings.Period.TotalSeconds;
            rig.Note(
                $"{spec.Name}: within 2 points of {finalPercent:0} % after {settledS:0.0} s (at most {allowedS:0.0}), overshoot {overshoot:0.0} points (at most 5)"
            );
            if (settledS > allowedS || overshoot > 5)
            {
                throw StepEnded.Failed(
                    $"{spec.Name} {(overshoot > 5 ? "overshoots" : "settles too slowly")}; check its own ramp and loop settings"
                );
            }
        }
    }

    /// <summary>Modules at equal load should warm alike. A dead fan shows only after minutes, when its heat sink fails to level off.</summary>
    public static void Cooling(TestRig rig)
    {
        int[] modules = [.. rig.Steerable.Where(i => rig.Spec.Topology == Topology.Rack && rig[i].Converter?.TemperatureC is not null)];
        if (modules.Length < 2)
            throw StepEnded.NotApplicable("it needs two modules with thermometers to compare");
        double? Celsius(int i) => rig[i].Converter?.TemperatureC;

        rig.GetReady();
        var (ambientC, askedW) = (
            rig.Batteries.Select(bms => bms[PointNames.TemperatureC]).Concat(modules.Select(Celsius)).Min()!.Value,
            0.5 * rig.Steerable.Sum(i => rig.Spec.Converters[i].RatingW)
        );
        rig.Trace(
            "Heat sinks at equal load",
            "C",
            [.. modules.Select(i => (rig.Spec.Converters[i].Name, (Func<double?>)(() => Celsius(i))))]
        );
        var allowedW = rig.Settle(new Trial { PowerW = askedW });
        if (allowedW < 0.5 * askedW)
            throw StepEnded.NotApplicable($"the battery or the export limit allows only {allowedW:0} W, too little to warm the modules");
        rig.Note($"running all at {allowedW / 1000:0.#} kW for {HeatRun.TotalMinutes} minutes");
        if (rig.Until(() => rig.Site.Control.Soc < rig.Spec.Battery!.Window.Min + rig.Spec.Battery.TaperWidth, HeatRun))
            throw StepEnded.Failed("the battery ran low before a dead fan could have shown; charge it to 60 % or more, and begin again");
        rig.Note(string.Join(", ", modules.Select(i => $"{rig.Spec.Converters[i].Name} {Celsius(i):0.0} C")));

        foreach (var i in modules)
        {
            var usualK = modules
                .Where(other => other != i)
                .Select(other => Celsius(other) - ambientC)
                .Order()
                .ElementAt((modules.Length - 2) / 2);
            if (Celsius(i) - ambientC > 1.4 * usualK + 1)
            {
                throw StepEnded.Failed(
                    $"{rig.Spec.Converters[i].Name} warmed by {Celsius(i) - ambientC:0} K against {usualK:0} K for the others; check its fan and air path"
                );
            }
        }
    }

    public static void Sharing(TestRig rig)
    {
        int[] sharers = [.. rig.Steerable.Where(i => rig.Spec.Converters[i].Role != ConverterRole.Battery)];
        var holder = rig.HolderBeside(null, isBatteryWanted: true);
        if (sharers.Length < 2 || !rig.CanOppose(holder, 0))
            throw StepEnded.NotApplicable("it needs two grid converters or modules, and a battery to work against");
        rig.GetReady();
        var mostW = Math.Min(
            sharers.Sum(i => rig.Spec.Converters[i].SinkRatingW),
            holder is { } battery ? rig.Spec.Converters[battery].RatingW : double.MaxValue
        );
        foreach (var askedW in new[] { 0.2 * mostW, 0.7 * mostW, -0.2 * mostW, -0.7 * mostW }.Where(watts => rig.CanOppose(holder, watts)))
        {
            var allowedW = rig.Settle(new Trial { PowerW = askedW, Holder = holder });
            var measuredW = rig.Measure([.. sharers.Select(i => (Func<double?>)(() => rig.PowerW(i)))]);
            rig.Note(
                $"{allowedW:+0;-0} W: {string.Join(", ", sharers.Zip(measuredW, (i, watts) => $"{rig.Spec.Converters[i].Name} {watts:0}"))}"
            );
            foreach (
                var (i, watts) in sharers
                    .Zip(measuredW)
                    .Where(share => Math.Abs(share.Second - rig.CommandedW(share.First)) > 0.03 * rig.Spec.Converters[share.First].RatingW)
            )
            {
                throw StepEnded.Failed($"{rig.Spec.Converters[i].Name} carries {watts:0} W of its share of {rig.CommandedW(i):0} W");
            }
        }
    }

    public static void Handover(TestRig rig)
    {
        int[] converters = [.. rig.Steerable.Where(i => rig.CanOppose(i, 0))];
        if (rig.Spec.Topology == Topology.BatteryBus || converters.Length < 2)
        {
            throw StepEnded.NotApplicable(
                rig.Spec.Topology == Topology.BatteryBus
                    ? "the battery always holds this bus"
                    : "it needs two converters that can each carry the load"
            );
        }

        rig.GetReady();
        if (rig.Spec.Topology == Topology.Rack)
            HandPowerRound(rig, converters);
        else
            HandBusRound(rig, converters);
    }

    private static void HandPowerRound(TestRig rig, int[] modules)
    {
        var heldW = rig.Settle(new Trial { Alone = modules[^1], PowerW = 0.4 * modules.Min(i => rig.Spec.Converters[i].RatingW) });
        double TotalW() => modules.Sum(rig.PowerW);
        var worstW = 0.0;
        rig.Trace(
            "Power passing from module to module",
            "kW",
            [
                ("total", () => TotalW() / 1000),
                .. modules.Select(i => (rig.Spec.Converters[i].Name, (Func<double?>)(() => rig.PowerW(i) / 1000))),
            ]
        );
        rig.OnCycle += () => worstW = Math.Max(worstW, Math.Abs(TotalW() - heldW));
        foreach (var i in modules)
            rig.Settle(new Trial { Alone = i, PowerW = heldW });
        rig.Note($"{heldW:0} W went round all modules, and strayed by at most {worstW:0} W");
        if (worstW > 0.2 * heldW)
            throw StepEnded.Failed("the total strayed by more than 20 %; check that the modules follow their setpoints equally fast");
    }

    private static void HandBusRound(TestRig rig, int[] converters)
    {
        rig.Trace("The bus passing from holder to holder", "V", ("bus", () => rig.Site.Control.BusV));
        foreach (var i in converters.Append(converters[0]))
        {
            var (name, askedAt) = (rig.Spec.Converters[i].Name, rig.Now);
            rig.Request(new Trial { Holder = i });
            if (
                !rig.Until(
                    () => converters.All(other => rig[other].Converter?.Mode == ConverterMode.Voltage == (other == i)),
                    rig.Spec.Converters[i].StartDelay + 10 * rig.Spec.Settings.DeviceTimeout
                )
            )
            {
                throw StepEnded.Failed($"{name} did not take the bus alone");
            }

            rig.Note($"{name} held the bus alone after {(rig.Now - askedAt).TotalSeconds:0.0} s");
            rig.Wait(TimeSpan.FromSeconds(3));
        }
    }
}
