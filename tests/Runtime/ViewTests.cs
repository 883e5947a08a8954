using EdgeController.Runtime.Monitoring;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Runtime;

public class ViewTests
{
    [Theory]
    [InlineData("house", 1200, 2000)]
    [InlineData("house-48v", 1500, 500)]
    [InlineData("rack", 60_000, 0)]
    [InlineData("island", 6000, 1000)]
    [InlineData("ring", 450, 200)]
    public void The_flows_are_the_plants(string name, double loadW, double pvW)
    {
        var bench = new ReferenceSite(name).Running(loadW, pvW);
        var (flows, plant, tolerance) = (Flows.Of(Snapshot(bench)), bench.Plant, 0.06 * loadW);
        Assert.Equal(loadW, flows.LoadW!.Value, tolerance);
        Assert.Equal(plant.PvW, flows.PvW ?? 0, tolerance);
        Assert.Equal(plant.Grid.PowerW, flows.GridW ?? 0, tolerance);
        Assert.Equal(plant.StorageW, flows.BatteryW!.Value, tolerance);
    }

    [Fact]
    public void An_hour_at_200_watts_saves_what_the_small_grid_converter_loses_less()
    {
        var bench = House.Running(200, 0, House.Soc(14));
        bench.Run(Minutes(5));
        var (snapshot, meter) = (Snapshot(bench), new EnergyMeter(bench.Site.Spec));
        meter.Add(snapshot, Flows.Of(snapshot), Hours(1));
        Assert.Equal(0.0428 - 0.0101, meter.Kwh[(int)Counter.Saved], 3e-4);
        Assert.Equal(0.2101, meter.Kwh[(int)Counter.Import], 2e-3);
    }

    [Fact]
    public void A_flicker_is_no_alarm_and_a_gap_does_not_end_one()
    {
        var (changes, alarm) = (new List<bool>(), new Alarm("device", "bms", Severity.Warning, "silent", "mend it"));
        var book = new AlarmBook((_, clearedAt) => changes.Add(clearedAt is null));
        var shown = "x.x.xxxx.xx......".Select(
            (sign, i) =>
            {
                book.Update(sign == 'x' ? [alarm] : [], Ms(500 * i), default);
                return book.Active.Count > 0 ? '!' : '.';
            }
        );
        Assert.Equal("......!!!!!!!!!..", string.Concat(shown));
        Assert.Equal([true, false], changes);
    }

    private static SiteSnapshot Snapshot(VirtualBench bench)
    {
        var exchange = new SnapshotExchange(bench.Loop!);
        exchange.Post(0, 0);
        return exchange.Collect()!;
    }
}
