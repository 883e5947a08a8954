using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Tests.Interop;

/// <summary>Captures of real equipment, through the commands that an installer would use.</summary>
[Collection<RealTime>]
public class CaptureTests
{
    [Theory]
    [InlineData(
        "can-ecoworthy-cubix100.log",
        "",
        "58.4 200 200 44.8 30 100 52.41 0 11.3",
        "modules=2 protections=0 charge_allowed=1 discharge_allowed=1 cell_min_v=3.274 cell_max_v=3.279 capacity_ah=200"
    )]
    [InlineData("can-deye-sef12c-profile-switch.log", "current_sign=as-is", "58.4 10 230 48 100 100 53.3 -0.2 24", "manufacturer=DY001")]
    [InlineData(
        "can-pylontech-short-dlc.txt",
        "",
        "53.2 120 160 45 90 100 49.96 1.5 5.5",
        "modules=4 protections=0 charge_allowed=1 manufacturer=PYLON"
    )]
    [InlineData(
        "can-seplos-victron.txt",
        "",
        "57.9 100 195 46.4 60 100 52.17 30.1 23.5",
        "fine_soc_percent=60.2 manufacturer=SHEnergy alarms=0 cell_min_v=3.257 cell_max_v=3.266 cell_min_k=295 cell_max_k=296"
    )]
    [InlineData("can-discover-aes.txt", "voltage_scale=0.1", "55.8 282 282 43.2 62 100 52.2 23.9 19", "alarms=0 cell_min_v=")]
    public async Task Battery_logs_decode(string file, string setting, string essentials, string others)
    {
        var result = await Cli.RunAsync([
            "decode",
            Capture(file),
            "--profile",
            "pylontech-lv",
            "--json",
            .. setting == "" ? [] : new[] { "--set", setting },
        ]);
        var names =
            "charge_voltage_v charge_limit_a discharge_limit_a discharge_voltage_v soc_percent soh_percent voltage_v current_a temperature_c".Split(
                ' '
            );
        AssertPoints(result, string.Join(' ', names.Zip(essentials.Split(' '), (name, value) => $"{name}={value}").Append(others)));
    }

    [Fact]
    public async Task A_voltage_in_the_wrong_scale_is_no_value_and_the_setting_is_named()
    {
        var result = await Cli.RunAsync("decode", Capture("can-discover-aes.txt"), "--profile", "pylontech-lv", "--json");
        AssertPoints(result, "voltage_v=");
        Assert.Contains("voltage_scale", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "sunspec-fronius-igplus-101.txt",
        "1@40002/65 101@40069/50 120@40121/26 121@40149/30 122@40181/44 123@40227/24 126@40253/226 131@40481/226 132@40709/226",
        "manufacturer=Fronius model=IG+V11.4 1.Vr=5.10.0 active_power_w=45 101.W_SF=0 frequency_hz=60 voltage_v=249 101.PF=64.2 101.WH=76476022 dc_voltage_v=231 101.St=4 123.WMaxLimPct=100 123.WMaxLim_Ena=0 123.WMaxLimPct_SF=0"
    )]
    [InlineData(
        "sunspec-solaredge-103-a.txt",
        "1@2/65 103@69/50",
        "manufacturer=SolarEdge model=SE33.3K 1.Vr=0003.2251 active_power_w=24767 frequency_hz=59.99 voltage_v=284.9 103.PF=-99.87 export_kwh=17534.384 103.DCV=805.8 state=running"
    )]
    [InlineData(
        "sunspec-sma-103.txt",
        "1@40002/66 11@40070/13 12@40085/98 103@40185/50 120@40237/26 121@40265/30 122@40297/44 123@40343/24 124@40369/24 126@40395/64 127@40461/10 128@40473/14 131@40489/64 132@40555/64 160@40621/128 129@40751/60 130@40813/60",
        "manufacturer=SMA model=Solar_Inverter 1.Vr=3.11.02.R active_power_w=14470 103.W_SF=1 frequency_hz=49.95 voltage_v=236.7 103.PF=-0.998 103.WH=4418970 103.DCV= 123.WMaxLimPct= 123.WMaxLim_Ena=1 123.WMaxLimPct_SF=-2 124.WChaMax= 124.StorCtl_Mod=0 soc_percent= 124.InWRte= 124.OutWRte= 124.InOutWRte_SF= 160.N=6 160.1.DCV=602 160.1.DCW=1960"
    )]
    [InlineData(
        "sunspec-outback-7xx.txt",
        "1@40002/66 202@40070/105 701@40177/153 702@40332/50 703@40384/17 704@40403/65 705@40470/67 706@40539/40 707@40581/141 708@40724/105 709@40831/135 710@40968/135 711@41105/42 712@41149/60 713@41211/7 714@41220/43 715@41265/7 64122@41274/45",
        "manufacturer=OutBack_Power model=OGHI8048A 1.Vr=1.0.20.3812 202.W=0 202.Hz=0 202.PhVphA=0 202.TotWhExp= 202.TotWhImp= active_power_w=0 voltage_v=120 frequency_hz=60 701.St=1 701.InvSt=3 701.TotWhInj=0 rating_w=7680 702.WChaRteMaxRtg=7680 702.WDisChaRteMaxRtg=7680 704.WSetEna=0 704.WSetMod=0 704.WSet= 704.WSetPct=-100 704.WSetRvrtTms= 704.WSet_SF=-3 704.WSetPct_SF=-1 713.WHRtg= soc_percent=100 713.SoH= 714.NPrt=1 714.DCA=0 714.DCW=0"
    )]
    [InlineData(
        "sunspec-veris-203.txt",
        "1@40002/65 203@40069/105",
        "manufacturer=Veris_Industries model=E51C2 1.Vr=2.115 active_power_w=6540 203.W_SF=1 frequency_hz=60.01 voltage_v=123 export_kwh= import_kwh=906.63"
    )]
    [InlineData(
        "sunspec-acuvim-204-short.txt",
        "1@50002/65 204@50069/81",
        "manufacturer=ACCUENERGY model=Acuvim_II 1.Vr=H:2.32_S:3.66 active_power_w=0 204.W_SF=-1 frequency_hz=0 voltage_v=0 export_kwh= import_kwh="
    )]
    public async Task SunSpec_dumps_are_discovered_and_read(string file, string chain, string points)
    {
        var registers = new Dictionary<int, ushort>();
        foreach (Match line in Regex.Matches(File.ReadAllText(Capture(file)), @"(?m)^\[(\d+)\]:\s+0x(\w+)"))
            registers[int.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture)] = Convert.ToUInt16(line.Groups[2].Value, 16);
        var result = await ReadAsync(registers, "sunspec");
        AssertPoints(result, points);
        Assert.Equal(
            chain,
            string.Join(
                ' ',
                result
                    .Json.GetProperty("models")
                    .EnumerateArray()
                    .Select(m => $"{m.GetProperty("id")}@{m.GetProperty("address")}/{m.GetProperty("length")}")
            )
        );
    }

    [Fact]
    public async Task An_sdm230s_replies_decode() =>
        AssertPoints(
            await ReadAsync(
                RegistersIn("sdm230-rtu.txt", (0x48, 2), (0x0C, 2))
                    .Concat(
                        new Dictionary<int, ushort>
                        {
                            [0x46] = 0,
                            [0x47] = 0,
                            [0x4A] = 0,
                            [0x4B] = 0,
                        }
                    )
                    .ToDictionary(),
                "eastron-sdm120"
            ),
            "active_power_w=4551.5259 import_kwh=10909.2832"
        );

    [Fact]
    public async Task An_epever_tracers_replies_decode() =>
        AssertPoints(
            await ReadAsync(RegistersIn("epever-tracer-serial.txt", (0x3200, 3), (0x331A, 3), (0x3302, 18), (0x311D, 1)), "epever"),
            "battery_voltage_v=12.76 battery_current_a=0.03 battery_status=0 charger_status=1 load_status=1 today_max_v=12.76 today_min_v=12.74 load_total_kwh=0.66 export_kwh=1.03 system_voltage_v=12"
        );

    private static string Capture(string file) => Repository.Reference($"devices/captures/{file}");

    /// <summary>Finds the intact function-4 replies in a log of hex, which answer the given requests in turn; a repeat replaces its forerunner.</summary>
    private static Dictionary<int, ushort> RegistersIn(string file, params (int Address, int Count)[] requests)
    {
        var hex = Regex.Matches(File.ReadAllText(Capture(file), Encoding.Latin1), @"(?<= )[0-9A-Fa-f]{2}(?=\s|$)");
        var (bytes, registers) = (Convert.FromHexString(string.Concat(hex.Select(match => match.Value))), new Dictionary<int, ushort>());
        var (next, lastWord) = (0, -1);
        for (var at = 0; at + 5 < bytes.Length; at++)
        {
            if (
                bytes[at] != 1
                || bytes[at + 1] != 4
                || bytes[at + 2] % 2 != 0
                || !RtuFrame.StartsIntact(bytes.AsSpan(at), 2 + bytes[at + 2])
                || bytes[at + 2] == 0
            )
            {
                continue;
            }

            next -= Pdu.Word(bytes, at + 3) == lastWord ? 1 : 0;
            var (address, count) = requests[next++];
            Assert.Equal(2 * count, bytes[at + 2]);
            for (var i = 0; i < count; i++)
                registers[address + i] = Pdu.Word(bytes, at + 3 + 2 * i);
            lastWord = file.StartsWith("sdm", StringComparison.Ordinal) ? registers[address] : -1;
        }

        Assert.Equal(requests.Length, next);
        return registers;
    }

    private static async Task<Cli> ReadAsync(Dictionary<int, ushort> registers, string profile)
    {
        using var server = DumpUnit.Serve("tcp://127.0.0.1:1", (1, new DumpUnit(registers)));
        return await Cli.RunAsync("read", $"{server.Endpoint}?timeout_ms=3000", "--profile", profile, "--json");
    }

    /// <param name="expected">Pairs of name and value; an underscore in a text is a space, and nothing is null.</param>
    private static void AssertPoints(Cli result, string expected)
    {
        Assert.True(result.Status == 0, result.Error);
        var points = result.Json.GetProperty("points");
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                expected
                    .Split(' ')
                    .Select(pair => pair.Split('=')[0])
                    .Select(name =>
                        $"{name}={(points.GetProperty(name) is { ValueKind: JsonValueKind.String } text ? text.GetString()!.Replace(' ', '_') : points.GetProperty(name).ToString())}"
                    )
            )
        );
    }
}
