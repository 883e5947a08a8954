using EdgeController.Devices;
using EdgeController.Fieldbus.Links;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Scenarios;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Simulation.RealTime;

/// <summary>A scenario against a separate service, over loopback sockets and pseudo-terminals.</summary>
/// <param name="command">The program, and any arguments that come before <c>run</c>.</param>
/// <param name="realDevices">These keep the endpoints that the site file gives them.</param>
public sealed class RealTimeRun(IReadOnlyList<string> command, IReadOnlyCollection<string> realDevices, CancellationToken interrupted)
{
    public ScenarioResult Of(Scenario scenario)
    {
        if (scenario.Timeline.Select(Obstacle).FirstOrDefault(obstacle => obstacle is not null) is { } reason)
            return new(scenario, [], default, 0, null) { SkippedBecause = reason };

        var folder = Directory.CreateTempSubdirectory("edgectl-bench-");
        try
        {
            return Run(scenario, folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private bool IsReal(string device) => realDevices.Contains(device, StringComparer.OrdinalIgnoreCase);

    private string? Obstacle(Happening happening) =>
        happening switch
        {
            { Orders: not null } => "'orders' needs virtual time",
            { Begins.Kind: (FaultKind.ClockJump or FaultKind.ClockUnset or FaultKind.StrategyThrows) and var kind } =>
                $"'{Field.Word(kind)}' needs virtual time",
            { Begins: { } fault } when IsReal(fault.Target) => $"{fault.Target} is real, so no fault can be injected into it",
            _ => null,
        };

    private ScenarioResult Run(Scenario scenario, string folder)
    {
        var (site, ports) = (scenario.Site, 0);
        Endpoint PlaceOf(Endpoint endpoint) =>
            endpoint.Carrier == Carrier.Serial
                ? endpoint with
                {
                    Address = Path.Combine(folder, $"port-{++ports}"),
                }
                : LiveSimulator.OnLoopback(endpoint);
        using var simulator = new LiveSimulator(site, DemandProfile.Constant(0, 0), speed: 1, PlaceOf, scenario.Imperfections);
        using var gateway = new ProcessGateway(command, folder, Rewired(site, simulator.Site), site.Name, simulator.Gate, () =>
            simulator.Plant.Now
        );
        Director director;
        lock (simulator.Gate)
        {
            director = new Director(scenario, simulator.Plant, simulator.Devices, gateway, isTraced: true)
            {
                JudgesPlant = !site.Devices.Any(device => IsReal(device.Name) && device.Role != DeviceRole.Sensor),
            };
            simulator.AfterStep = director.Step;
        }

        while (!interrupted.WaitHandle.WaitOne(50) && !director.HasEnded) { }

        lock (simulator.Gate)
        {
            simulator.AfterStep = null;
            return director.Result with { SkippedBecause = director.HasEnded ? null : "it was interrupted" };
        }
    }

    /// <summary>The site file with each simulated device where it is served. It will lie in another folder, so its paths are made whole.</summary>
    internal TextFile Rewired(Site site, Site served)
    {
        string Whole(string name) =>
            Path.GetFullPath(Path.Combine(Path.GetDirectoryName(site.File.Name) ?? "", name)) is var own && File.Exists(own) ? own : name;
        var edit = new YamlEdit(site.File);
        foreach (var path in (string[])["tariff", "tariff.buy.file", "tariff.sell.file", "forecast.file"])
            edit.Change(["planning", .. path.Split('.')], Whole);

        // A simulated site must not speak, or take commands, in the name of the real one.
        edit.Remove(["mqtt"]);
        edit.Remove(["web"]);
        foreach (var device in served.Devices)
        {
            string[] path = device.Role == DeviceRole.Io ? ["io"] : ["devices", device.Name];
            edit.Change([.. path, "profile"], Whole);
            if (!IsReal(device.Name))
            {
                edit.Change([.. path, "endpoint"], old =>
                    device.Endpoint + (old.IndexOf('?', StringComparison.Ordinal) is >= 0 and var settings ? old[settings..] : "")
                );
            }
        }

        return edit.ToFile();
    }
}
