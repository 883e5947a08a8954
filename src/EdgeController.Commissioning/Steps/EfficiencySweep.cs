using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Devices.Profiles;
using EdgeController.Reports;

namespace EdgeController.Commissioning.Steps;

/// <summary>Measures each converter alone with the site's own instruments, so the result is only as good as they are.</summary>
internal static class EfficiencySweep
{
    private static readonly int[] LoadsPercent = [5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100];

    public static void Run(TestRig rig)
    {
        int[] testable =
        [
            .. rig.Steerable.Where(i =>
                rig.CanOppose(HolderFor(rig, i), 0) && (rig.Spec.Converters[i].Role != ConverterRole.Grid || rig.Meter is not null)
            ),
        ];
        if (testable.Length == 0)
            throw StepEnded.NotApplicable("it needs a battery to work against, and an instrument on each side of a converter");
        rig.GetReady();
        foreach (var i in testable)
        {
            Sweep(rig, i, isSource: true);
            Sweep(rig, i, isSource: false);
        }

        foreach (var direction in rig.Efficiencies.Where(point => point.EfficiencyPercent is not null).GroupBy(point => point.IsSource))
        {
            var title =
                rig.Spec.Topology == Topology.Rack
                    ? direction.Key
                        ? "Discharging"
                        : "Charging"
                    : direction.Key
                        ? "Feeding the bus"
                        : "Taking from the bus";
            rig.Draw(
                new Chart(
                    title,
                    "load, % of rating",
                    "efficiency, %",
                    [
                        .. direction
                            .GroupBy(point => point.Device)
                            .Select(device => new Curve(
                                device.Key,
                                [.. device.Select(point => ((double)point.LoadPercent, point.EfficiencyPercent!.Value))]
                            )),
                    ]
                )
            );
        }
    }

    private static int? HolderFor(TestRig rig, int i) =>
        rig.HolderBeside(i, isBatteryWanted: rig.Spec.Converters[i].Role == ConverterRole.Grid);

    private static void Sweep(TestRig rig, int i, bool isSource)
    {
        var (spec, holder, isReachable) = (rig.Spec.Converters[i], HolderFor(rig, i), true);
        rig.Settle(new Trial { Holder = holder });
        var meterAtRestW = spec.Role == ConverterRole.Grid ? rig.MeasureMeterW() : 0;
        foreach (var percent in LoadsPercent)
        {
            var askedW = (isSource ? 1 : -1) * percent / 100.0 * spec.RatingW;
            isReachable =
                isReachable
                && rig.CanOppose(holder, askedW)
                && Math.Abs(
                    rig.Settle(
                        new Trial
                        {
                            Alone = i,
                            PowerW = askedW,
                            Holder = holder,
                        }
                    ) - askedW
                )
                    < 0.025 * Math.Abs(askedW);
            rig.Efficiencies.Add(new MeasuredEfficiency(spec.Name, isSource, percent, isReachable ? Measure(rig, i, meterAtRestW) : null));
        }

        var measured = rig.Efficiencies.TakeLast(LoadsPercent.Length).Where(point => point.EfficiencyPercent is not null).ToList();
        rig.Note(
            $"{spec.Name}, {(isSource ? "source" : "sink")}: "
                + (
                    measured.Count == 0
                        ? "unmeasured"
                        : $"best {measured.Max(point => point.EfficiencyPercent):0.00} %"
                            + (
                                measured.Count < LoadsPercent.Length
                                    ? $"; unmeasured above {measured[^1].LoadPercent} % of rating, which the battery or the site cannot reach"
                                    : ""
                            )
                )
        );
    }

    /// <summary>As the site file defines it: the bus-side power over itself plus the loss.</summary>
    private static double Measure(TestRig rig, int i, double meterAtRestW)
    {
        var spec = rig.Spec.Converters[i];
        var battery = rig.Spec.Batteries.FirstOrDefault(own => own.Converter == spec.Name) ?? rig.Spec.Battery;
        rig.Wait(spec.Role == ConverterRole.Grid ? rig.Spec.Grid.MeterLag : default);
        var means = rig.Measure(
            () => rig.PowerW(i),
            () =>
                spec.Role == ConverterRole.Grid
                    ? rig.Meter![PointNames.ActivePowerW] - meterAtRestW
                    : rig[i][PointNames.DcPowerW] ?? rig.BmsOf(battery!).Sum(bms => bms[PointNames.VoltageV] * bms[PointNames.CurrentA])
        );
        var percent = 100 * Math.Abs(means[0]) / (Math.Abs(means[0]) + means[1] - means[0]);

        // Two instruments that disagree by half a percent of the rating are not broken.
        return percent >= 30 && means[0] - means[1] <= 0.005 * spec.RatingW
            ? Math.Min(100, percent)
            : throw StepEnded.Failed(
                $"{spec.Name} shows {means[0]:0} W on one side and {means[1]:0} W on the other, which cannot be; check both instruments, and keep other loads steady"
            );
    }
}
