using EdgeController.Control;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Support;

internal static class BenchViews
{
    extension(VirtualBench bench)
    {
        public ControlStatus Status => bench.Loop!.Controller.Status;

        /// <summary>Of the grid converters, or of a rack's modules.</summary>
        public double GridW =>
            bench.Plant.Converters.Where(c => c.Spec.Role is ConverterRole.Grid or ConverterRole.Module).Sum(c => c.PowerW);

        public double BatteryW => bench.Plant["battery"].PowerW;

        public double BatteryA => bench.Plant.Battery!.CurrentA;

        public string[] Holders =>
            [.. bench.Plant.Converters.Where(converter => converter.IsInVoltageMode).Select(converter => converter.Spec.Name)];

        public string[] Running =>
            [
                .. bench
                    .Plant.Converters.Where(converter => converter.State == ConverterState.Running)
                    .Select(converter => converter.Spec.Name),
            ];

        public double? ValueOf(string device, string point) =>
            bench.Loop!.Devices.First(channel => channel.Spec.Name == device).ValueOf(point, bench.Now);

        public string? ProblemOf(string device) => bench.Loop!.Devices.First(channel => channel.Spec.Name == device).Problem;

        public void SetDemand(double loadW, double pvW = 0) => bench.Plant.Demand = DemandProfile.Constant(loadW, pvW);

        public void Stop()
        {
            for (bench.Loop!.RequestStop(); !bench.Status.HasEnded;)
                bench.Run(bench.Period);
        }

        public void AssertUnharmed()
        {
            Assert.Empty(bench.Plant.Referee.Violations);
            Assert.Equal(0, bench.Plant.UnservedWh, 0.001);
        }
    }
}
