using System.Text.RegularExpressions;
using EdgeController.Devices;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Tests.Devices;

public class PylontechTests
{
    // Invented: 53.2 V, 50 A and 80 A, 46.0 V; 64 %; 51.00 V, charging at 2.0 A, 20.0 C; no alarms; both enables.
    private static readonly string[] Healthy = ["351#1402F4012003CC01", "355#40006400", "356#EC131400C800", "359#0000000002504E", "35C#C000"];
    private static readonly string[] Essentials = ["charge_limit_a", "discharge_limit_a", "soc_percent", "voltage_v", "current_a", "temperature_c"];

    private readonly DeviceChannel _bms = new(new("bms", DeviceRole.Bms, Profiles.Named("pylontech-lv"), ScriptedLink.Parse("can://can0")), Ms(100));
    private readonly CanDriver _driver;

    public PylontechTests() => _driver = new CanDriver(_bms);

    [Theory]
    [InlineData("can-pylontech-short-dlc.txt", new[] { 120, 160, 90, 49.96, 1.5, 5.5 })]
    [InlineData("can-ecoworthy-cubix100.log", new[] { 200, 200, 30, 52.41, 0, 11.3 })]
    public void Captures_of_real_batteries_decode(string file, double[] expected)
    {
        var lines = File.ReadLines(Repository.Reference($"devices/captures/{file}"));
        Hear(default, [.. lines.Select(line => Regex.Replace(line, @"^.*can0\s+(\w+)(#|\s+\[\d\])", "$1#"))]);
        Assert.Equal(expected, Essentials.Select(point => _bms.ValueOf(point, default)!.Value));
        Assert.Equal("PYLON", _bms.ReadText(_bms.Spec.Profile.IndexOf("manufacturer"), default));
    }

    [Theory]
    [InlineData("35C#C000", 50, 80)]
    [InlineData("35C#4000", 0, 80)]
    [InlineData("35C#8000", 50, 0)]
    [InlineData("359#0200000002504E", 0, 0)]
    [InlineData("359#0000020002504E", 50, 80)] // a mere warning
    public void Limits_are_usable_limits(string frame, double chargeA, double dischargeA)
    {
        Hear(default, [.. Healthy, frame]);
        Assert.Equal((chargeA, dischargeA), (_bms.ValueOf("charge_limit_a", default), _bms.ValueOf("discharge_limit_a", default)));
    }

    [Theory]
    [InlineData("356", "current_a")]
    [InlineData("351", "charge_limit_a")]
    [InlineData("35C", "charge_limit_a")]
    [InlineData("359", "discharge_limit_a")]
    public void Each_frame_id_expires_by_itself_and_takes_its_dependants_along(string silentId, string point)
    {
        Hear(default, Healthy);
        Hear(Seconds(4), [.. Healthy.Where(frame => !frame.StartsWith(silentId, StringComparison.Ordinal))]);
        Assert.Equal((null, 64), (_bms.ValueOf(point, Seconds(4)), _bms.ValueOf("soc_percent", Seconds(4))));
    }

    [Fact]
    public void The_keep_alive_goes_out_every_second_even_when_observing()
    {
        var link = new ScriptedLink();
        using var worker = BusWorkers.For([_bms], link, link.Clock, Ms(100), observeOnly: true);
        while (link.Clock.Now < Seconds(4.5))
            link.Clock.SleepUntil(worker.Work());
        Assert.Equal(Enumerable.Repeat(Hex("05030000 08000000 0000000000000000"), 5), link.Sent.Select(write => write.Bytes));
    }

    private void Hear(TimeSpan at, string[] frames)
    {
        foreach (var parts in frames.Select(frame => frame.Split('#')))
            _driver.Receive(new CanFrame(Convert.ToUInt32(parts[0], 16), false, Hex(parts[1])), at);
        _driver.Publish();
    }
}
