using CsCheck;
using EdgeController.Devices;
using EdgeController.Devices.Board;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Inspection;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Text;

namespace EdgeController.Tests.Devices;

public class InspectionTests
{
    private static readonly byte[] AllUnits = [.. Enumerable.Range(1, 247).Select(unit => (byte)unit)];

    private readonly VirtualClock _clock = new();

    [Theory]
    [InlineData("house", "meter", "1 eastron-sdm630, 2 edge-converter")]
    [InlineData("house", "bms", "1 pylontech-lv")]
    [InlineData("house-48v", "pv-1", "1 epever, 2 epever")]
    [InlineData("house-48v", "meter", "1 eastron-sdm120")]
    [InlineData("house-48v", "grid-1", "0 meanwell-bic2200, 1 meanwell-bic2200, 2 meanwell-bic2200")]
    [InlineData("rack", "module-2", "1 sunspec")]
    [InlineData("rack", "bms", "1 pylontech-hv")]
    public void A_scan_identifies_each_device_of_a_bus_and_changes_nothing(string siteName, string onBusOf, string expected)
    {
        var bench = new VirtualBench(new ReferenceSite(siteName).Site(), DemandProfile.Constant(500, 0));
        bench.Run(Seconds(1));
        var (endpoint, before) = (
            bench.Devices[onBusOf].Spec.Endpoint,
            bench.Plant.Converters.Select(converter => converter.Command).ToList()
        );
        IByteLink Connect(Endpoint place) =>
            new VirtualLink(place, () => bench.Devices.Connect(endpoint, endpoint.Protocol, () => default), _clock);

        var result = endpoint.IsCan
            ? new CanScan(Connect, _clock, (_, _) => { }).Run(endpoint)
            : new ModbusScan(Connect, _clock, (_, _) => { }).Run(endpoint, AllUnits, false);
        Assert.Equal(expected, string.Join(", ", result.Devices.Select(device => $"{device.Unit} {device.Profile?.Name}")));
        Assert.Equal(before, bench.Plant.Converters.Select(converter => converter.Command));
        Assert.All(bench.Plant.Converters, converter => Assert.True(converter.IsInFallback));
    }

    [Theory]
    [InlineData("baud=2400", false)]
    [InlineData("baud=19200&parity=even", false)]
    [InlineData("baud=9600&stop=2&echo=true", true)]
    public void A_scan_finds_the_serial_settings(string settings, bool echoes)
    {
        var real = ScriptedLink.Parse($"rtu:///dev/ttyUSB0?{settings}");
        var found = Assert.Single(ScanSerial(real, echoes, "rtu:///dev/ttyUSB0", findSettings: true).Devices);
        Assert.Equal($"rtu:///dev/ttyUSB0?{settings}", EndpointParser.Format(found.Endpoint));
    }

    [Fact]
    public void A_scan_at_the_wrong_baud_rate_says_so() =>
        Assert.Contains(
            "baud rate",
            Assert.Single(
                ScanSerial(
                    ScriptedLink.Parse("rtu:///dev/ttyUSB0?baud=2400"),
                    false,
                    "rtu:///dev/ttyUSB0?baud=9600",
                    findSettings: false
                ).Notes
            ),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_device_that_answers_on_every_unit_id_is_listed_once()
    {
        var (endpoint, unit) = (ScriptedLink.Parse("tcp://plc:502"), new DumpUnit([]));
        var server = new ModbusServer(AllUnits.ToDictionary(id => id, IModbusUnit (_) => unit));
        var result = new ModbusScan(
            place => new VirtualLink(place, () => server.NewSession(place.Protocol), _clock),
            _clock,
            (_, _) => { }
        ).Run(endpoint, AllUnits, false);
        Assert.Equal(
            (null, "it answers on every unit id", 0),
            (Assert.Single(result.Devices).Profile, Assert.Single(result.Notes), unit.Writes)
        );
    }

    [Theory]
    [InlineData(0x0000, 0x4366, "230")]
    [InlineData(0xC833, 0x4366, "230.782")]
    public void Swapped_words_are_named(ushort first, ushort second, string better)
    {
        var (endpoint, unit) = (ScriptedLink.Parse("tcp://plc:502"), new DumpUnit(new() { [0] = first, [1] = second }));
        var server = new ModbusServer(new Dictionary<byte, IModbusUnit> { [1] = unit });
        var profile = Profiles.Parse(
            "{version: 1, name: x, protocol: modbus, points: {voltage_v: {address: 0, type: f32, min: 0, max: 1000}}}"
        );
        using var watch = new DeviceWatch(
            new("x", DeviceRole.Sensor, profile, endpoint),
            new(new VirtualLink(endpoint, () => server.NewSession(endpoint.Protocol), _clock), endpoint.Protocol),
            _clock
        );
        Assert.Contains($"with its words swapped it would be {better}", watch.Settle().Problem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("(1700000000.123456) can0 355#1A006400")]
    [InlineData("(1700000000.123456) vcan10 355#1a006400 R")]
    [InlineData("  can0  355   [4]  1A 00 64 00")]
    [InlineData(" (000.000123)  can0  RX - -  355  [04]  1A 00 64 00   '..d.'")]
    public void Every_form_of_candump_gives_the_frame(string line) =>
        Assert.Equal("355#1A006400", Assert.Single(CandumpLog.Read(new TextFile("log", line), new Findings())).ToString());

    [Fact]
    public void A_line_that_is_cut_short_is_no_frame_and_is_reported()
    {
        var findings = new Findings();
        Assert.Single(CandumpLog.Read(new TextFile("log", "can0 355#1A00\ncan0 351 [8] 14 02 B0\ncan0 356#841"), findings));
        Assert.Equal(2, Assert.Single(findings.Warnings).Line);
    }

    [Fact]
    public void A_high_voltage_rack_decodes_by_its_document()
    {
        // Invented: 354.4 V, charging at 12.5 A, 25 C, 60 %; limits 20 A and -120 A; discharge forbidden.
        var log =
            "can0 00004212#D80DAD75E2043C64\ncan0 00004222#F60E3A0CF8758070\ncan0 00004252#0100000000000000\ncan0 00004282#00AA000000000000";
        var sample = CandumpLog.Decode(
            CandumpLog.Read(new TextFile("log", log), new Findings()),
            (CanBusProfile)Profiles.Named("pylontech-hv"),
            unit: 2
        );
        Assert.Equal(
            [354.4, -12.5, 25, 60, 20, 0],
            "voltage_v current_a temperature_c soc_percent charge_limit_a discharge_limit_a"
                .Split(' ')
                .Select(name => Math.Round(sample[name].Number!.Value, 3))
        );
    }

    [Theory]
    [InlineData("pylontech-lv")]
    [InlineData("pylontech-hv")]
    [InlineData("meanwell-bic2200")]
    public void No_frames_give_an_soc_or_a_limit_out_of_range(string name)
    {
        var profile = (CanBusProfile)Profiles.Named(name);
        Property.Holds(
            Gen.Select(Property.AnyOf([.. profile.FrameIds(1)]), Gen.OneOf(Gen.Byte, Property.AnyOf<byte>(0, 0x80)).Array[0, 8]).Array[
                1,
                40
            ],
            frames =>
            {
                var sample = CandumpLog.Decode(
                    frames.Select(frame => new CanFrame(frame.Item1, frame.Item1 > CanFrame.MaxStandardId, frame.Item2)),
                    profile,
                    1
                );
                Assert.False(
                    sample["soc_percent"].Number is < 0 or > 100
                        || sample["charge_limit_a"].Number < 0
                        || sample["discharge_limit_a"].Number < 0
                );
            },
            count: 300
        );
    }

    [Theory]
    [InlineData("YES", 23.937)]
    [InlineData("NO", null)]
    public void A_thermometer_is_read_from_the_kernels_file_unless_its_crc_failed(string crc, double? celsius)
    {
        using var scratch = new Scratch();
        PlugInThermometer(scratch, crc);
        using var worker = ThermometerIn(scratch, out var channel);
        worker.Work();
        worker.Publish();
        Assert.Equal(celsius, channel.ValueOf("temperature_c", default));
    }

    [Fact]
    public void A_missing_sensor_is_asked_every_five_seconds_until_it_is_back()
    {
        using var scratch = new Scratch();
        using var worker = ThermometerIn(scratch, out var channel);
        int AskedWithin(TimeSpan span)
        {
            var (end, asked) = (_clock.Now + span, 0);
            while (_clock.Now < end)
            {
                var next = worker.Work();
                asked += next == _clock.Now ? 1 : 0;
                _clock.SleepUntil(next);
            }

            worker.Publish();
            return asked;
        }

        AskedWithin(Seconds(20));
        Assert.Equal(12, AskedWithin(Seconds(60)));
        Assert.Contains("check the wiring", channel.Problem);

        PlugInThermometer(scratch, crc: "YES");
        Assert.InRange(AskedWithin(Seconds(60)), 30, 600);
        Assert.Equal((23.937, null), (channel.ValueOf("temperature_c", _clock.Now), channel.Problem));
    }

    private static void PlugInThermometer(Scratch bus, string crc)
    {
        Directory.CreateDirectory(bus["28-0123456789ab"]);
        bus.Write("28-0123456789ab/w1_slave", $"7f 01 4b 46 7f ff 01 10 33 : crc=33 {crc}\n7f 01 4b 46 7f ff 01 10 33 t=23937\n");
    }

    private SensorWorker ThermometerIn(Scratch bus, out DeviceChannel channel)
    {
        var endpoint = ScriptedLink.Parse("w1://28-0123456789ab");
        channel = new(new("probe", DeviceRole.Sensor, Profiles.Named("ds18b20"), endpoint), Ms(100));
        return new([channel], new LocalBoard(endpoint, bus[""]), _clock, new(Ms(100)));
    }

    private ScanResult ScanSerial(Endpoint real, bool echoes, string asked, bool findSettings)
    {
        var link = new ScriptedLink();
        IByteLink Connect(Endpoint tried)
        {
            var session = new ModbusServer(new Dictionary<byte, IModbusUnit> { [2] = new DumpUnit([]) }).NewSession(real.Protocol);
            var fits = (tried.Baud, tried.Parity, tried.StopBits) == (real.Baud, real.Parity, real.StopBits);
            link.OnWrite = request =>
                link.Deliver([.. echoes ? request : [], .. fits ? MemoryUnit.Answer(session, request) : [0xF8, 0x00]]);
            return link;
        }

        return new ModbusScan(Connect, link.Clock, (_, _) => { }).Run(ScriptedLink.Parse(asked), [1, 2, 3, 4], findSettings);
    }
}
