using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Simulation.Scenarios;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Text;

namespace EdgeController.Tests.Bench;

public class ImperfectPlantTests
{
    private const string Head = "version: 1\nsite: house\nduration: 30s\ntimeline:\n  - {at: 0s, load_w: 1000}\n";

    [Fact]
    public void An_instrument_has_its_gain_its_offset_its_resolution_and_its_noise()
    {
        var instrument = new Instrument(new InstrumentError(Gain: 0.01, Offset: 0.002, Noise: 0.003, Resolution: 0.0005), 1000, seed: 1);
        var readings = Enumerable.Range(0, 5000).Select(_ => instrument.Shows(400)).ToArray();

        Assert.Equal(406, readings.Average(), 0.15);
        Assert.Equal(3, Math.Sqrt(readings.Average(reading => Math.Pow(reading - 406, 2))), 0.1);
        Assert.All(readings, reading => Assert.Equal(0, reading % 0.5));
    }

    [Fact]
    public void A_scenario_has_an_ideal_plant_unless_it_asks_for_errors()
    {
        Assert.Equal(new DeviceErrors(), Read("").Imperfections.OfDevice("meter"));
        Assert.Equal(new BatteryErrors(), Read("").Imperfections.OfBattery("storage"));
        Assert.NotEqual(new DeviceErrors(), Read("plant: {errors: typical}").Imperfections.OfDevice("meter"));
    }

    [Fact]
    public void The_seed_decides_the_errors_and_a_key_replaces_only_its_own()
    {
        DeviceErrors PvOf(string keys) => Read(keys).Imperfections.OfDevice("pv");
        var drawn = PvOf("seed: 5\nplant: {errors: typical}");

        Assert.NotEqual(drawn, PvOf("seed: 6\nplant: {errors: typical}"));
        Assert.Equal(drawn with { LossPart = 2 }, PvOf("seed: 5\nplant: {errors: typical, devices: {pv: {loss_percent: 200}}}"));
    }

    [Fact]
    public void A_device_that_the_site_does_not_have_is_an_error_with_its_line_and_a_remedy()
    {
        var findings = new Findings();
        Scenario.Read(new TextFile("s.yaml", Head + "plant: {devices: {metre: {lag: 2s}}}\n"), findings);

        var error = Assert.Single(findings.Errors);
        Assert.Equal(6, error.Line);
        Assert.Contains("meter", error.Remedy, StringComparison.Ordinal);
    }

    [Fact]
    public void The_plant_has_the_true_capacity_and_the_bms_reports_a_drifting_soc()
    {
        var scenario = Read("plant: {batteries: {storage: {capacity_percent: 50, soc_drift_percent_per_h: 12}}}");
        var (ideal, worn) = (AfterTenMinutes(Imperfections.None), AfterTenMinutes(scenario.Imperfections));

        Assert.Equal(2 * (0.5 - ideal.Soc), 0.5 - worn.Soc, 0.001);
        Assert.Equal(worn.Soc + 0.02, worn.Bms.Soc, 0.001);

        EdgeController.Simulation.Plant.PlantBattery AfterTenMinutes(Imperfections imperfections)
        {
            var bench = new VirtualBench(scenario.Site, DemandProfile.Constant(1000, 0), imperfections: imperfections);
            bench.StartController();
            bench.Run(Minutes(10));
            return bench.Plant.Battery!;
        }
    }

    private static Scenario Read(string keys) => Scenario.Read(new TextFile("s.yaml", $"{Head}{keys}\n"), new Findings())!;
}
