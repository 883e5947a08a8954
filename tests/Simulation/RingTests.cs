using EdgeController.Control.Supervision;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Plant.Network;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Simulation;

public class RingTests
{
    private static readonly (string, string) Slow = ("\nnetwork:", "\ncontrol: {period: 1s}\nnetwork:");

    public static TheoryData<int> Segments => [0, 1, 2, 3, 4, 5];

    [Fact]
    public void The_plant_agrees_with_the_power_flow_and_the_controller_with_the_plant()
    {
        var bench = ReferenceSite.Ring.Running(600, 0);
        Assert.Equal((SiteState.Running, Faults.None), (bench.Status.State, bench.Status.Faults));
        Assert.Equal(24.906, bench.Plant.BusV, 0.005);
        Assert.Equal(8.03, bench.ValueOf("output-2", "current_a")!.Value, 0.02);
        Assert.Equal(0.818, bench.Status.Soc!.Value, 0.01);
        bench.AssertUnharmed();
    }

    [Theory]
    [MemberData(nameof(Segments))]
    public void An_open_segment_is_named_until_it_is_mended(int segment)
    {
        var bench = ReferenceSite.Ring.Running(600, 0);
        PlantOf(bench).Circuit.SetSegment(segment, isClosed: false);
        bench.Run(Seconds(10));
        Assert.Equal((Faults.OpenSegment, segment), (bench.Status.Faults, bench.Status.Network.OpenSegment));
        PlantOf(bench).Circuit.SetSegment(segment, isClosed: true);
        bench.Run(Seconds(10));
        Assert.Equal(SiteState.Running, bench.Status.State);
        bench.AssertUnharmed();
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(2, 900)]
    public void A_lost_source_is_named(int source, double pvW)
    {
        var bench = ReferenceSite.Ring.Running(600, pvW);
        PlantOf(bench).Circuit.SetBreaker(source, isClosed: false);
        bench.Run(Seconds(10));
        Assert.Equal((Faults.LostSource, source), (bench.Status.Faults, bench.Status.Network.LostSource));
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_silent_charger_is_not_taken_for_one_in_the_dark()
    {
        var bench = ReferenceSite.Ring.Running(
            600,
            1200,
            ("sensors: output-1", "sensors: [output-1, volts-1]"),
            (
                "\n  pv-2:",
                "\n  volts-1: {role: sensor, profile: ads1115, endpoint: \"tcp://127.0.0.1:15062\", settings: {channel: 3, scale: 10}}\n  pv-2:"
            )
        );
        Assert.Equal(Faults.None, bench.Status.Faults);

        bench.Devices["pv-1"].IsPluggedIn = false;
        bench.Run(Seconds(30));

        Assert.Equal((Faults.SensorSilent, null), (bench.Status.Faults, bench.Loop!.Controller.SocOfNode(0)));
        Assert.Equal(0.82, bench.Status.Soc!.Value, 0.02);
    }

    [Fact]
    public void Current_from_source_to_source_is_reported()
    {
        var bench = ReferenceSite.Ring.Running(0, 0, ("81.82", "{source-1: 85, source-2: 67, source-3: 49}"));
        Assert.Equal(Faults.CirculatingCurrent, bench.Status.Faults);
        Assert.Equal(-PlantOf(bench).Circuit.SourceA(2), bench.Status.Network.CirculatingA, 0.3);
    }

    [Fact]
    public void Loads_go_from_the_lowest_priority_and_come_back_from_the_highest_once_each()
    {
        var bench = Slowly(DemandProfile.Constant(600, 0), ("81.82", "42"));
        var shed = new List<(ulong Loads, double Soc)> { (0, 0.42) };
        void Note() =>
            shed.AddRange(
                shed[^1].Loads == bench.Status.ShedLoads
                    ? []
                    : [(bench.Status.ShedLoads, PlantOf(bench).Sources.Values.Min(source => source.Soc))]
            );
        bench.Run(Minutes(9 * 60), Note);
        bench.SetDemand(600, 1400);
        bench.Run(Minutes(5 * 60), Note);
        Assert.Equal([0, 0b100, 0b110, 0b111, 0b110, 0b100, 0], shed.Select(change => (int)change.Loads));
        Assert.Equal([0.42, 0.4, 0.3, 0.2, 0.3, 0.4, 0.5], shed.Select(change => change.Soc), (a, b) => Math.Abs(a - b) < 0.02);
        bench.AssertUnharmed();
    }

    [Fact]
    public void Loads_are_shed_by_their_own_voltage_when_no_source_is_heard()
    {
        var bench = Slowly(DemandProfile.Constant(600, 0), ("81.82", "42"));
        Array.ForEach(["pv-1", "pv-2", "pv-3"], name => bench.Devices[name].IsPluggedIn = false);
        bench.Run(Minutes(10 * 60));
        Assert.Equal((0b111UL, Faults.SensorSilent), (bench.Status.ShedLoads, bench.Status.Faults));
        Assert.InRange(bench.Plant.Soc!.Value, 0.2, 0.3);
    }

    [Fact]
    public void Charging_goes_through_bulk_absorption_and_float_and_stops_when_too_hot()
    {
        var bench = Slowly(DemandProfile.Constant(0, 3 * 476.5));
        var (source, stages, highestV) = (PlantOf(bench).Sources[0], new List<ChargeStage>(), 0.0);
        bench.Run(Seconds(5));
        Assert.Equal(476.5 * (1 - 0.0045 * (28 + 32.5 - 25)), source.VoltageV * source.ChargerA, 0.5);
        bench.Run(Minutes(8 * 60), () =>
        {
            highestV = Math.Max(highestV, source.VoltageV);
            stages.AddRange(stages.Count > 0 && stages[^1] == source.Stage ? [] : [source.Stage]);
        });
        Assert.Equal([ChargeStage.Bulk, ChargeStage.Absorption, ChargeStage.Float], stages);
        Assert.Equal([29.4, 27.0], [highestV, source.VoltageV], (a, b) => Math.Abs(a - b) < 0.02);

        source.AmbientC = 52;
        bench.Run(Seconds(5));
        Assert.Equal(0, source.ChargerA);
        bench.AssertUnharmed();
    }

    [Fact]
    public void A_day_of_changing_load_and_sun_raises_no_false_alarm()
    {
        var bench = Slowly(SyntheticDay.For(ReferenceSite.Ring.Site(), seed: 1));
        bench.Run(Seconds(10));
        bench.Run(Minutes(24 * 60), () => Assert.Equal(Faults.None, bench.Status.Faults));
        bench.AssertUnharmed();
    }

    private static NetworkPlant PlantOf(VirtualBench bench) => (NetworkPlant)bench.Plant;

    private static VirtualBench Slowly(DemandProfile demand, params (string, string)[] edits)
    {
        var bench = new VirtualBench(ReferenceSite.Ring.Site([Slow, .. edits]), demand, longestPlantStep: Seconds(1));
        bench.StartController();
        return bench;
    }
}
