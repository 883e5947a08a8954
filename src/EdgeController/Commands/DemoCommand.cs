using System.CommandLine;
using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Runtime.Hosting;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Simulation.RealTime;
using EdgeController.Web;

namespace EdgeController.Commands;

internal static class DemoCommand
{
    private const double UsualSpeed = 60;

    public static Option<double?> Speed(double usual) =>
        Options.Number("--speed", $"How much faster than real time the data, charge and heat run. Default {usual}.", 0.01, 1000);

    public static Command Create()
    {
        var (siteName, speedOption, demandOptions, service) = (
            Options.Site(),
            Speed(UsualSpeed),
            new DemandOptions(),
            new ServiceOptions()
        );
        siteName.DefaultValueFactory = _ => "house";
        var command = new Command(
            "demo",
            "Run the service against the simulated plant, over loopback sockets.\n\nExample: edgectl demo house --data meter.csv --load load --pv pv --unit kWh --for 1m"
        )
        {
            siteName,
            speedOption,
        };
        service.All.Concat(demandOptions.All).ToList().ForEach(command.Add);
        command.SetAction(
            async (parsed, _) =>
            {
                var terminal = parsed.Terminal(service.Json);
                var site = service.LoadSite(parsed, parsed.GetRequiredValue(siteName));
                var (demand, speed) = (
                    demandOptions.Read(parsed, seed => SyntheticDay.For(site, seed)),
                    parsed.GetValue(speedOption) ?? UsualSpeed
                );
                var errors = TypicalErrors.For(site, demandOptions.SeedOf(parsed));
                using var simulator = new LiveSimulator(site, demand, speed, LiveSimulator.OnLoopback, errors);
                var title = $"{site.Name}, simulated on {demand.Source} at {speed} times real time";
                IDemoView view = terminal.IsInteractive
                    ? new LiveView(title, simulator, demand.IsSynthetic)
                    : new LineView(title, simulator, demand.IsSynthetic, terminal);

                // Unless asked, a demo remembers nothing, so it can never touch the state of a real site of the same name.
                var settings = new ServiceSettings(parsed.GetValue(service.Observe), parsed.GetValue(service.State), () => simulator.Clock)
                {
                    Speed = speed,
                };
                Task ShowAsync(ControlService running, string? link, CancellationToken stop)
                {
                    simulator.Plant.Referee.IsDispatching = () => IsLeftToItself(running);
                    if (link is not null)
                        terminal.Progress($"Open {link}");
                    return view.ShowAsync(running, stop);
                }

                var demo = new Demonstration(
                    $"{demand.Source} at {speed} times real time",
                    new DemoApi(new Playground(site, simulator)).Routes,
                    ShowAsync
                );
                var report = await ServiceHost.ControlAsync(
                    simulator.Site,
                    settings,
                    parsed.GetValue(service.For),
                    mustListen: parsed.GetValue(service.Listen) is not null,
                    view.Log,
                    demo
                );
                var plant = simulator.Snapshot();
                RunSummary.Print(terminal, report, (plant, demand));
                return plant.ViolationCount == 0 ? ExitStatus.Done : ExitStatus.Failed;
            }
        );
        return command;
    }

    private static bool IsLeftToItself(ControlService service) =>
        !service.IsObserving && service.Latest is { Control.Orders: { IsHalted: false, SetpointW: null } };
}
