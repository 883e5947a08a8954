using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;
using EdgeController.Devices.Profiles;

namespace EdgeController.Commissioning.Steps;

/// <summary>The steps that prove that things are connected as the site file says.</summary>
internal static class Wiring
{
    public const double LowPower = 0.1;

    public static void EachAlone(TestRig rig)
    {
        int[] testable = [.. rig.Steerable.Where(i => rig.CanOppose(rig.HolderBeside(i), -LowPower * rig.Spec.Converters[i].RatingW))];
        if (testable.Length == 0)
            throw StepEnded.NotApplicable("no second converter can hold the bus meanwhile");
        rig.GetReady();
        foreach (var i in testable)
        {
            var spec = rig.Spec.Converters[i];
            double Run(double askedW)
            {
                var allowedW = rig.Settle(
                    new Trial
                    {
                        Alone = i,
                        PowerW = askedW,
                        Holder = rig.HolderBeside(i),
                    }
                );
                var measuredW = rig.Measure(() => rig.PowerW(i))[0];
                return Math.Abs(allowedW) < 0.5 * Math.Abs(askedW)
                        ? throw StepEnded.Failed(
                            $"the battery, the fuse or the export limit allows {spec.Name} only {allowedW:0} W of the {askedW:0} W that this test needs"
                        )
                    : Math.Abs(measuredW - allowedW) > 0.02 * spec.RatingW
                        ? throw StepEnded.Failed(
                            $"{spec.Name} gave {measuredW:0} W for a setpoint of {allowedW:0} W{(measuredW * allowedW < 0 ? "; its sign is reversed" : "")}"
                        )
                    : measuredW;
            }

            rig.Note(
                $"{spec.Name}: {Run(LowPower * spec.RatingW):+0;-0} W and {Run(-LowPower * spec.RatingW):+0;-0} W, for {LowPower * spec.RatingW:0} W each way"
            );
        }
    }

    /// <summary>Swings the grid's power three times and takes the middle result, so that a load which switches meanwhile does no harm.</summary>
    public static void MeterSign(TestRig rig)
    {
        var name = rig.Meter?.Spec.Name ?? throw StepEnded.NotApplicable("the site has no meter");
        var (i, holder) = (
            rig.Steerable.Where(i => rig.Spec.Converters[i].Role != ConverterRole.Battery).DefaultIfEmpty(-1).First(),
            rig.HolderBeside(null, isBatteryWanted: true)
        );
        if (i < 0 || !rig.CanOppose(holder, -0.3 * rig.Spec.Converters[i].RatingW))
            throw StepEnded.NotApplicable("without a battery to work against, the grid's power cannot be moved");
        rig.GetReady();
        var spec = rig.Spec.Converters[i];
        var swings = Enumerable
            .Range(0, 4)
            .Select(swing =>
            {
                rig.Settle(
                    new Trial
                    {
                        Alone = i,
                        PowerW = (swing % 2 == 0 ? 0.3 : -0.3) * spec.RatingW,
                        Holder = holder,
                    }
                );
                return (MeterW: rig.MeasureMeterW(), ImportW: spec.Role == ConverterRole.Module ? -rig.PowerW(i) : rig.PowerW(i));
            })
            .ToList();
        var ratio = swings.Zip(swings.Skip(1), (a, b) => (b.MeterW - a.MeterW) / (b.ImportW - a.ImportW)).Order().ElementAt(1);
        if (double.IsFinite(ratio))
            rig.Note($"{name} moved {ratio:0.00} W for each watt that {spec.Name} imported");

        // Once the controller has found a meter reversed, it shows none of its readings.
        if (ratio < -0.5 || rig.Meter!.Symptom.Kind == SymptomKind.Reversed)
        {
            throw StepEnded.Failed(
                $"{name} is reversed: it shows export when the site imports. Turn its current transformers, or change its setting meter_sign"
            );
        }

        if (ratio is not (>= 0.85 and <= 1.15))
        {
            throw StepEnded.Failed(
                $"{name} does not follow the converters; check its transformer ratio, its phases, and that they are behind it"
            );
        }
    }

    /// <summary>Only something fixed to the hardware can tell which converter answers at an address. A probe on its heat sink is.</summary>
    public static void AddressMapping(TestRig rig)
    {
        string[] probed =
        [
            .. rig
                .Site.Devices.Where(device => device[PointNames.TemperatureC] is not null)
                .Select(device => device.Spec.Measures)
                .OfType<string>()
                .Distinct(),
        ];
        int[] testable = [.. rig.Steerable.Where(i => probed.Contains(rig.Spec.Converters[i].Name))];
        if (testable.Length == 0)
        {
            throw StepEnded.NotApplicable(
                "no converter has a temperature probe of its own; compare the serial numbers above with the nameplates"
            );
        }

        double[] Temperatures() =>
            Array.ConvertAll(probed, name =>
                rig.Site.Devices.Where(device => device.Spec.Measures == name).Max(probe => probe[PointNames.TemperatureC]) ?? double.NaN
            );

        rig.GetReady();
        foreach (var i in testable)
        {
            var (spec, holder) = (rig.Spec.Converters[i], rig.HolderBeside(i));
            rig.Settle(
                new Trial
                {
                    Alone = i,
                    PowerW = (rig.CanOppose(holder, 0.7 * spec.RatingW) ? 0.7 : LowPower) * spec.RatingW,
                    Holder = holder,
                }
            );
            var before = Temperatures();
            (string Name, double RiseK) Warmest() =>
                probed
                    .Zip(Temperatures().Zip(before, (now, then) => now - then))
                    .Where(probe => holder is null || probe.First != rig.Spec.Converters[holder.Value].Name)
                    .MaxBy(probe => probe.Second);
            if (!rig.Until(() => Warmest().RiseK >= 2, TimeSpan.FromMinutes(5)))
                throw StepEnded.Failed($"no probe warmed while {spec.Name} ran; check that its probe is on its heat sink");
            if (Warmest().Name != spec.Name)
            {
                throw StepEnded.Failed(
                    $"commanding {spec.Name} warmed the probe on {Warmest().Name}: their addresses, or their probes, are swapped"
                );
            }

            rig.Note($"{spec.Name} warmed its own probe");
        }
    }
}
