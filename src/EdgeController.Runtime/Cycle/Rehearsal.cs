using EdgeController.Control;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Runtime.Cycle;

/// <summary>
/// Runs a throw-away controller on random readings. The runtime compiles a path and makes its hidden objects when it is first
/// taken, and that should not be in the cycle in which a converter fails.
/// </summary>
internal static class Rehearsal
{
    private const int Cycles = 300;

    public static void Run(SiteSpec site)
    {
        var (controller, image, commands, random) = (new Controller(site), new SiteImage(site), new SiteCommands(site), new Random(0));
        for (var cycle = 0; cycle < Cycles; cycle++)
        {
            Scramble(site, image, commands, random);
            (image.ResetRequested, image.StopRequested) = (true, cycle > Cycles - 10);
            controller.Step(image, commands);
        }
    }

    private static void Scramble(SiteSpec site, SiteImage image, SiteCommands commands, Random random)
    {
        image.TimeOfWeek = image.Now += TimeSpan.FromSeconds(random.Next(1, 30));
        Reading Often(double value) => Reading.Of(random.Next(60) == 0 ? null : value, image.Now);
        Reading Around(double size) => Often(size * (2 * random.NextDouble() - 1));
        foreach (var (i, spec) in site.Converters.Index())
        {
            var (state, mode) = (
                random.Next(8) == 0 ? random.Next(5) : (int)ConverterState.Running,
                (int)(commands.Converters[i]?.Active.Mode ?? default)
            );
            image.Converters[i] = new(Often(state), Often(mode), Around(spec.RatingW), Often(site.Bus.NominalV), TemperatureC: Around(100));
        }

        for (var i = 0; i < image.Bms.Length; i++)
        {
            image.Bms[i] = new(
                Often(random.Next(101)),
                Often(site.Battery!.MaxV),
                Around(site.Battery.MaxDischargeA),
                Often(1000),
                Often(1000),
                ForceCharge: Often(random.Next(20) / 19)
            );
        }

        for (var i = 0; i < image.Nodes.Length; i++)
            image.Nodes[i] = new(Often(site.Bus.NominalV + random.NextDouble()), Around(1), Around(10));
        image.Guidance = random.Next(2) == 0 ? Guidance.Exactly(random.Next(-1000, 1000)) : null;
        (image.MeterPowerW, image.EmergencyCircuit) = (Around(site.Grid.FuseLimitW), Often(1));
        for (var i = 0; i < image.ContactorFeedback.Length; i++)
            image.ContactorFeedback[i] = Often(commands.Contactors[i].Coil ? 1 : 0);
    }
}
