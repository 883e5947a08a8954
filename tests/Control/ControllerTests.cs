using CsCheck;
using EdgeController.Control;
using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;

namespace EdgeController.Tests.Control;

public class ControllerTests
{
    [Theory]
    [InlineData("master-slave")]
    [InlineData("optimal")]
    [InlineData("equal")]
    public void Whatever_the_devices_report_commands_keep_every_limit_and_nothing_is_allocated(string sharing) =>
        Property.Holds(
            Gen.Int,
            seed =>
            {
                var random = new Random(seed);
                var site = House
                    .Site([
                        House.Sharing(sharing),
                        House.ExportLimit(1000),
                        .. seed % 2 == 0 ? [House.DualObjective] : Array.Empty<(string, string)>(),
                    ])
                    .Spec;
                var (controller, image, commands) = (new Controller(site), new SiteImage(site), new SiteCommands(site));
                for (var cycle = 0; cycle < 400; cycle++)
                {
                    Scramble(image, random);
                    var allocation = new AllocationWatch();
                    allocation.Sensed(image);
                    controller.Step(image, commands);
                    allocation.Decided(image, commands);
                    Assert.True(cycle < 10 || allocation.Bytes == 0);
                    Assert.Null(controller.StrategyError);
                    AssertWithinLimits(site, image, commands);
                }
            },
            count: 30
        );

    [Fact]
    public void The_soc_estimate_is_smooth_and_true_after_the_first_bms_step()
    {
        var battery = new BatteryModel(7500, 0, QuadraticLoss.TypicalBatteryConverter(6000));
        var estimator = new SocEstimator(battery);
        for (var second = 0; second < 1800; second++)
        {
            // The current sensor reads 5 % low.
            var soc = 0.603 - 3000.0 * second / 3600 / 7500;
            Assert.Equal(soc, estimator.Update(Math.Round(soc, 2), 0.95 * 3000, Seconds(second)), second < 100 ? 0.005 : 0.0007);
        }
    }

    private static void Scramble(SiteImage image, Random random)
    {
        image.Now += Ms(100 * random.Next(1, 50));
        Reading Any(double least, double most) =>
            Reading.Of(random.Next(40) == 0 ? null : double.Lerp(least, most, random.NextDouble()), image.Now);
        Reading Code(int count) => Reading.Of(random.Next(2) == 0 ? 3 : random.Next(count), image.Now);
        for (var i = 0; i < image.Converters.Length; i++)
            image.Converters[i] = new(Code(5), Code(4), Any(-9000, 9000), Any(300, 450), Any(0, 12_000), Any(0, 12_000));
        image.Guidance =
            random.Next(3) == 0
                ? null
                : new(new(-9000 * random.NextDouble(), 9000 * random.NextDouble()), random.Next(-500, 9000), (Curtailment)random.Next(3));
        image.Orders = new(
            random.Next(30) == 0,
            random.Next(5) == 0 ? random.Next(-50_000, 50_000) : null,
            Dispatch: random.Next(2) == 0 ? DispatchKind.Planned : null
        );
        image.Bms[0] = new(Any(0, 100), Any(44, 58), Any(-150, 150), Any(0, 200), Any(0, 200), Any(40, 70), Any(30, 60), Any(-8, 1));
    }

    private static void AssertWithinLimits(SiteSpec site, SiteImage image, SiteCommands commands)
    {
        var sent = site
            .Converters.Zip(commands.Converters)
            .Where(pair => pair.Second is not null)
            .Select(pair => (Spec: pair.First, Command: pair.Second!.Value))
            .ToList();
        foreach (var (spec, command) in sent)
        {
            foreach (var setpoints in new[] { command.Active, command.Fallback })
            {
                Assert.True(setpoints.Limit.Contains(setpoints.PowerW));
                Assert.Equal(setpoints.Limit, setpoints.Limit.Within(spec.Rated));
                Assert.InRange(setpoints.ChargeLimitA, 0, Math.Min(125, image.Bms[0].ChargeLimitA.Value ?? 0));
                Assert.InRange(setpoints.DischargeLimitA, 0, Math.Min(130, image.Bms[0].DischargeLimitA.Value ?? 0));
            }

            Assert.True(
                spec.Role != ConverterRole.Battery || command is { BatteryMinV: >= 46, BatteryMaxV: <= 56.8, Fallback.ChargeLimitA: 0 }
            );
        }

        var gridLimits = sent.Where(pair => pair.Spec.Role == ConverterRole.Grid).Select(pair => pair.Command.Active.Limit).ToList();
        Assert.InRange(gridLimits.Sum(limit => limit.SinkW), 0, 1000.001);

        // A converter that does not hold the bus has a second claim on the fuse, to catch a failed holder.
        var carrying = Enumerable
            .Range(0, 2)
            .Where(i => Math.Abs(image.Converters[i].PowerW.Value ?? 0) >= 0.02 * site.Converters[i].RatingW);
        Assert.InRange(carrying.Sum(i => commands.Converters[i]?.Active.Limit.SourceW ?? 0), 0, site.Grid.FuseLimitW);
    }
}
