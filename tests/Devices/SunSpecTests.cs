using EdgeController.Devices;
using EdgeController.Devices.Inspection;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Tests.Devices;

/// <summary>Invented chains, for what no capture holds.</summary>
public class SunSpecTests
{
    private readonly Dictionary<int, ushort> _registers = [];
    private int _next;

    [Theory]
    [InlineData(40_000, "auto")]
    [InlineData(0, "auto")]
    [InlineData(50_000, "auto")]
    [InlineData(4096, "4096")]
    public void A_chain_is_found_at_any_base_past_unknown_models_and_without_its_end(int start, string setting)
    {
        Begin(start);
        Model(64_001, 300);
        Model(113, 60, (22, 0x458E), (23, 0x3800), (24, 0x7FC0), (25, 0), (48, 5));
        var sample = Read(("base", setting));
        Assert.Equal((4551, null, "running"), (sample["active_power_w"].Number, sample["frequency_hz"].Number, sample["state"].Text));
    }

    [Fact]
    public void A_second_device_in_the_chain_and_a_meters_sign_are_settings()
    {
        Begin(40_000);
        Model(103, 50, (14, 3000), (15, 0));
        Model(1, 65);
        Model(213, 124, (28, 0x43FA), (29, 0), (68, 0x447A), (69, 0));
        Assert.Equal(3000, Read()["active_power_w"].Number);
        var meter = Read(("device", "2"), ("meter_sign", "reversed"));
        Assert.Equal((-500, 1), (meter["active_power_w"].Number, meter["import_kwh"].Number));
    }

    [Theory]
    [InlineData(0x0000, 50.0)]
    [InlineData(0x0004, 50.0)] // a warning
    [InlineData(0x0200, 0.0)] // over-voltage
    [InlineData(0x2800, 50.0)] // under-voltage and SoC low, which only a charge can clear
    public void A_battery_model_gives_usable_limits(ushort events, double chargeA)
    {
        Begin(40_000);
        Model(802, 62, (11, 640), (56, 0xFFFF), (26, 0), (27, events), (45, 500), (62, 0xFFFF));
        var sample = Read();
        Assert.Equal((64, chargeA), (sample["soc_percent"].Number, sample["charge_limit_a"].Number));
    }

    [Fact]
    public void A_short_model_lacks_the_points_beyond_its_end_and_all_ones_is_no_energy()
    {
        Begin(40_000);
        Model(203, 53, (18, 100), (22, 0));
        Model(64_001, 10, (2, 0));
        Assert.Equal((100, null), (Read()["active_power_w"].Number, Read()["import_kwh"].Number));

        Begin(40_000);
        Model(203, 105, (54, 2));
        Assert.Null(Read()["import_kwh"].Number);
    }

    [Fact]
    public void A_value_and_its_scale_factor_always_come_in_one_request()
    {
        Begin(40_000);
        var start = Model(701, 153, (10, 2500), (116, 0));
        var (link, unit) = Connect();
        using var watch = Watch(link);
        Assert.Equal(2500, watch.Settle()["active_power_w"].Number);

        (_registers[start + 10], _registers[start + 116]) = (2500, unchecked((ushort)-2));
        watch.PollFor(Seconds(2));
        Assert.Equal(25, watch.Sample["active_power_w"].Number);
        Assert.All(unit.Reads.Where(read => read.Address <= start + 10 && start + 10 < read.Address + read.Count), read =>
            Assert.True(read.Address + read.Count > start + 116)
        );
    }

    [Fact]
    public void A_chain_that_never_ends_is_given_up()
    {
        Begin(0);
        for (var i = 0; i < 5000; i++)
            Model(64_001, 0);
        var (link, unit) = Connect();
        using var watch = Watch(link);
        Assert.InRange(unit.Reads.Count, 1, 140);
    }

    [Fact]
    public void A_busy_device_does_not_cut_the_chain_short()
    {
        Begin(40_000);
        var (link, unit) = Connect();
        unit.BusyOnceAt = Model(103, 50, (14, 3000), (15, 0));
        using var watch = Watch(link);
        Assert.Equal(3000, watch.Settle()["active_power_w"].Number);
    }

    [Fact]
    public void What_is_not_sunspec_is_said_to_be_so() => Assert.Contains("no SunSpec device", Read().Problem, StringComparison.Ordinal);

    private static DeviceWatch Watch(ScriptedLink link, params (string, string)[] settings) =>
        new(
            new("x", DeviceRole.Sensor, Profiles.Named("sunspec", settings), ScriptedLink.Parse("tcp://plc:502")),
            new TappedLink(link, WireProtocol.ModbusTcp),
            link.Clock
        );

    private void Begin(int start)
    {
        _registers.Clear();
        (_registers[start], _registers[start + 1], _next) = (0x5375, 0x6E53, start + 2);
        Model(1, 66);
    }

    private int Model(ushort id, ushort length, params (int Offset, ushort Value)[] points)
    {
        var start = _next;
        for (; _next < start + 2 + length; _next++)
            _registers[_next] = 0xFFFF;
        foreach (var (offset, value) in points.Append((0, id)).Append((1, length)))
            _registers[start + offset] = value;
        return start;
    }

    private (ScriptedLink, DumpUnit) Connect()
    {
        var (link, unit) = (new ScriptedLink(), new DumpUnit(_registers));
        var session = new ModbusServer(new Dictionary<byte, IModbusUnit> { [1] = unit }).NewSession(WireProtocol.ModbusTcp);
        link.OnWrite = request => link.Deliver(MemoryUnit.Answer(session, request));
        return (link, unit);
    }

    private DeviceSample Read(params (string, string)[] settings)
    {
        using var watch = Watch(Connect().Item1, settings);
        return watch.Settle();
    }
}
