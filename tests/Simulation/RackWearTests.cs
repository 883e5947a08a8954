using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Simulation;

public class RackWearTests(ITestOutputHelper output)
{
    private const string Unequal = "module-1: 0.95, module-2: 1.05, module-3: 1.15, module-4: 1.0";

    [Fact]
    public void Over_a_month_with_equal_cooling_the_operating_hours_differ_by_under_2_percent()
    {
        double Spread(string order)
        {
            var bench = OnTimetable(order, cooling: "");
            bench.Run(Hours(30 * 24));
            double[] hours = [.. Enumerable.Range(0, 4).Select(i => bench.Loop!.Controller.StatusOf(i).Service.OperatingTime.TotalHours)];
            output.WriteLine(
                $"{order}: {string.Join(", ", hours.Select(h => $"{h:0.0}"))} h, spread {(hours.Max() - hours.Min()) / hours.Average():0.00 %}"
            );
            bench.AssertUnharmed();
            return (hours.Max() - hours.Min()) / hours.Average();
        }

        Assert.InRange(Spread("runtime-and-temperature"), 0, 0.02);
        Assert.InRange(Spread("fixed"), 0.5, 4);
    }

    [Fact]
    public void A_badly_cooled_module_peaks_lower_than_when_only_runtime_counts()
    {
        double PeakC(string order)
        {
            var (bench, peakC) = (OnTimetable(order, cooling: "module-3: 2.5"), 0.0);
            bench.Run(Hours(3 * 24), () => peakC = Math.Max(peakC, bench.Plant["module-3"].TemperatureC));
            output.WriteLine($"{order}: {peakC:0.0} C");
            return peakC;
        }

        Assert.InRange(PeakC("runtime") - PeakC("runtime-and-temperature"), 3, 50);
    }

    /// <summary>Every day: 5 kW out for an hour, 10 kW for half an hour, and 5 kW in until full. That needs one module, or three.</summary>
    private static VirtualBench OnTimetable(string order, string cooling)
    {
        var site = ReferenceSite.Rack.Site(
            ("dispatch: peak-cutting", "dispatch: timetable"),
            ("days: mon-fri, from: 10:00, to: 12:00,", "from: 17:00, to: 17:30, power_w: 10000}\n    - {from: 10:00, to: 11:00,"),
            ("days: sun-thu, ", ""),
            ("period: 100ms", "period: 10s"),
            (Unequal, cooling),
            ("selection: runtime-and-temperature", $"selection: {order}")
        );
        var flat = DemandProfile.Constant(20_000, 0);
        var bench = new VirtualBench(
            site,
            flat with
            {
                Load = flat.Load with { Step = NodaTime.Duration.FromDays(70) },
            },
            longestPlantStep: Seconds(5)
        );
        bench.StartController();
        return bench;
    }
}
