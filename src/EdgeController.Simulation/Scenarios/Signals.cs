using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant;
using EdgeController.Text.Yaml;

namespace EdgeController.Simulation.Scenarios;

/// <summary>Something that can be expected and traced.</summary>
/// <param name="Words">For a signal that is one of several states: its value is an index into these.</param>
internal sealed record Signal(string Name, Func<SitePlant, IGateway, double> Read, string[]? Words = null)
{
    public string Show(double value) => Words?[(int)value] ?? $"{Math.Round(value, 3) + 0.0}";
}

/// <summary>All but <c>state</c> are the plant's own, so they mean the same in virtual and in real time.</summary>
internal static class Signals
{
    public static Signal[] Of(SiteSpec site) =>
        [
            new("state", (_, gateway) => (int?)gateway.State + 1 ?? 0, ["absent", .. WordsOf<SiteState>()]),
            new("bus_v", (plant, _) => plant.BusV),
            new("load_w", (plant, _) => plant.LoadSuppliedW),
            new("pv_w", (plant, _) => plant.PvW),
            new("grid_w", (plant, _) => plant.Grid.PowerW),
            new("battery_w", (plant, _) => plant.StorageW),
            new("soc_percent", (plant, _) => 100 * plant.Soc ?? 0),
            .. site
                .Io.Contactors.Take(1)
                .Select(_ => new Signal("contactors", (plant, _) => plant.Panel.AreContactorsClosed ? 1 : 0, ["open", "closed"])),
            .. site.Converters.SelectMany(
                (converter, i) =>
                    new Signal[]
                    {
                        new($"{converter.Name}.power_w", (plant, _) => plant.Converters[i].PowerW),
                        new($"{converter.Name}.mode", (plant, _) => (int)plant.Converters[i].Mode, WordsOf<ConverterMode>()),
                        new($"{converter.Name}.state", (plant, _) => (int)plant.Converters[i].State, WordsOf<ConverterState>()),
                        new($"{converter.Name}.temperature_c", (plant, _) => plant.Converters[i].TemperatureC),
                    }
            ),
            .. site.Batteries.SelectMany(
                (battery, i) =>
                    new Signal[]
                    {
                        new($"{battery.Name}.current_a", (plant, _) => plant.Batteries[i].CurrentA),
                        new($"{battery.Name}.voltage_v", (plant, _) => plant.Batteries[i].VoltageV),
                        new($"{battery.Name}.soc_percent", (plant, _) => 100 * plant.Batteries[i].Soc),
                    }
            ),
            .. site.Loads.Select(
                (load, i) => new Signal($"{load.Name}.relay", (plant, _) => plant.Panel.ConnectedShareOf(i) > 0 ? 1 : 0, ["off", "on"])
            ),
        ];

    private static string[] WordsOf<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), Field.Word);
}
