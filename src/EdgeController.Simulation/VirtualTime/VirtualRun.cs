using EdgeController.Control.Measure;
using EdgeController.Runtime.Cycle;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Scenarios;

namespace EdgeController.Simulation.VirtualTime;

public static class VirtualRun
{
    /// <param name="tap">Sees, and may change, what goes into the controller and what comes out.</param>
    public static ScenarioResult Of(Scenario scenario, bool isTraced = true, ICycleTap? tap = null) =>
        Of(scenario, isTraced, tap, Guards.All);

    internal static ScenarioResult Of(Scenario scenario, bool isTraced, ICycleTap? tap, Guards guards)
    {
        var bench = new VirtualBench(scenario.Site, DemandProfile.Constant(0, 0), imperfections: scenario.Imperfections);
        using var gateway = new VirtualGateway(bench, tap, guards);
        var director = new Director(scenario, bench.Plant, bench.Devices, gateway, isTraced);
        void AfterPlantStep()
        {
            gateway.Monitor();
            director.Step();
        }

        while (!director.HasEnded)
            bench.Run(TimeSpan.FromSeconds(1), AfterPlantStep);
        return director.Result;
    }
}
