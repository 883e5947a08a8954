using EdgeController.Devices;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Tests.Devices;

public class PylontechTests
{
    // Invented: 53.2 V, 50 A and 80 A, 46.0 V; 64 %; 51.00 V, charging at 2.0 A, 20.0 C; no alarms; both enables.
    private static readonly string[] Healthy =
    [
        "351#1402F4012003CC01",
        "355#40006400",
        "356#EC131400C800",
        "359#0000000002504E",
        "35C#C000",
    ];

    private readonly DeviceChannel _bms = new(
        new("bms", DeviceRole.Bms, Profiles.Named("pylontech-lv"), ScriptedLink.Parse("can://can0")),
        Ms(100)
    );
    private readonly CanDriver _driver;

    public PylontechTests() => _driver = new CanDriver(_bms);

    [Theory]
    [InlineData("35C#C000", 50, 80)]
    [InlineData("35C#4000", 0, 80)]
    [InlineData("35C#8000", 50, 0)]
    [InlineData("359#0800000002504E", 0, 0)] // too hot
    [InlineData("359#0200000002504E", 0, 80)] // over-voltage
    [InlineData("359#0400000002504E", 50, 0)] // under-voltage
    [InlineData("35A#9AAAAAAAAAAAAAAA", 50, 0)] // low voltage
    [InlineData("35A#6AAAAAAAAAAAAAAA", 0, 0)] // too hot
    [InlineData("359#0000020002504E", 50, 80)] // a mere warning
    [InlineData("35A#A6AAAAAAAAAAAAAA", 0, 80)] // high voltage
    [InlineData("35A#ABAAFEAFAAFAFF", 50, 80)] // undefined pairs
    [InlineData("35A#AAAAAA02A6AAAAAA", 50, 80)] // a warning
    public void Limits_are_usable_limits(string frame, double chargeA, double dischargeA)
    {
        Hear(default, Healthy);
        Hear(Seconds(2), [.. Healthy, frame]);
        Assert.Equal((chargeA, dischargeA), (_bms.ValueOf("charge_limit_a", Seconds(2)), _bms.ValueOf("discharge_limit_a", Seconds(2))));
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
    public void A_dialect_without_enable_bits_is_trusted_once_they_have_had_time_to_come()
    {
        Hear(default, Healthy[..3]);
        Assert.Null(_bms.ValueOf("charge_limit_a", default));
        Hear(Seconds(2), Healthy[..3]);
        Assert.Equal(50, _bms.ValueOf("charge_limit_a", Seconds(2)));
    }

    [Theory]
    [InlineData("35C#C000", 50.0)]
    [InlineData("35C#4000", null)]
    public void A_permission_that_is_no_longer_sent_is_forgotten_but_a_ban_is_not(string lastFlags, double? chargeA)
    {
        Hear(default, [.. Healthy[..3], lastFlags]);
        Hear(Seconds(70), Healthy[..3]);
        Assert.Equal(chargeA, _bms.ValueOf("charge_limit_a", Seconds(70)));
    }

    [Fact]
    public void The_keep_alive_goes_out_every_second_even_when_observing()
    {
        var link = new ScriptedLink();
        using var worker = BusWorkers.For([_bms], _ => link, link.Clock, Ms(100), observeOnly: true);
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
