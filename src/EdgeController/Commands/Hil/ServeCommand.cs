using System.CommandLine;
using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.RealTime;

namespace EdgeController.Commands.Hil;

internal static class ServeCommand
{
    public static Command Create()
    {
        var (siteName, speedOption, demandOptions, duration, json) = (
            Options.Site(),
            DemoCommand.Speed(1),
            new DemandOptions(),
            Options.For(),
            Options.Json()
        );
        var command = new Command(
            "serve",
            "Simulate a site's devices on its own endpoints. A serial port that does not exist becomes a pseudo-terminal.\n\nExample: edgectl hil serve house"
        )
        {
            siteName,
            speedOption,
            duration,
            json,
        };
        demandOptions.All.ToList().ForEach(command.Add);
        command.SetAction(
            async (parsed, _) =>
            {
                var terminal = parsed.Terminal(json);
                var site = Options.LoadSite(parsed.GetRequiredValue(siteName), terminal);
                var demand = demandOptions.Read(parsed, seed => SyntheticDay.For(site, seed));
                using var simulator = new LiveSimulator(site, demand, parsed.GetValue(speedOption) ?? 1, onFreePorts: false);
                var view = new LineView($"Serving {site.Name} on {demand.Source}", simulator, demand.IsSynthetic, terminal);
                foreach (var device in site.Devices)
                    terminal.Progress($"  {device.Name,-12} {device.Endpoint}{(device.Endpoint.IsCan ? "" : $" unit {device.Unit}")}");

                await ServiceHost.WaitAsync(parsed.GetValue(duration), stop => view.ShowAsync(null, stop));
                var plant = simulator.Snapshot();
                RunSummary.Print(terminal, null, (plant, demand));
                return plant.ViolationCount == 0 ? ExitStatus.Done : ExitStatus.Failed;
            }
        );
        return command;
    }
}
