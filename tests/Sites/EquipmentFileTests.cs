using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Tests.Sites;

public class EquipmentFileTests
{
    [Theory]
    [InlineData("house-48v", "    safe_max_v: 54.1\n", "", "'safe_max_v' is missing")]
    [InlineData("house-48v", "safe_max_v: 54.1", "safe_max_v: 58", "46 to 56.8")]
    [InlineData("house-48v", "127.0.0.1:15032", "127.0.0.1:15031?bitrate=250000", "separate CAN buses")]
    [InlineData("house-48v", "15032", "15032?bitrate=250000", "bitrate=500000")]
    [InlineData("house-48v", "# relay: 20", "relay: 20", "section 'io'")]
    [InlineData(
        "house-48v",
        "profile: pylontech-lv",
        "profile: pylontech-lv\n    settings: {curent_sign: as-is}",
        "Did you mean 'current_sign'?"
    )]
    [InlineData("house-48v", "profile: pylontech-lv", "profile: pylontech-lv\n    settings: {voltage_scale: ten}", "not a number")]
    [InlineData("house-48v", "profile: eastron-sdm120", "profile: ds18b20", "point active_power_w")]
    [InlineData("rack", "heartbeat: 22", "heartbeat: 17", "already 'emergency_stop'")]
    [InlineData("rack", "feedback: 6, ", "", "'feedback' is missing")]
    [InlineData("rack", "days: mon-fri", "days: mon-fry", "mon-fri")]
    [InlineData("rack", "to: 12:00", "to: 12.00", "09:30")]
    [InlineData("rack", "mon-fri, from: 10:00", "mon, from: 01:00", "overlaps")]
    [InlineData("rack", "zone: UTC", "zone: KST", "Asia/Seoul")]
    [InlineData("rack", "trip_c: 85", "trip_c: 60", "above derate_c")]
    [InlineData("rack", "measures: module-4", "measures: module-5", "Did you mean")]
    [InlineData("rack", "    burst_time: 25m\n", "", "'burst_time' is missing")]
    public void One_mistake_is_one_error_with_a_remedy(string site, string right, string wrong, string advice) =>
        Assert.Contains(
            advice,
            Assert.Single(Check(new ReferenceSite(site).Text((right, wrong))).Errors).ToString(),
            StringComparison.Ordinal
        );

    [Fact]
    public void Every_device_without_a_timeout_is_warned_of() =>
        Assert.Equal(
            ["'grid-1'", "'grid-2'", "'grid-3'", "'pv-1'", "'pv-2'"],
            Check(ReferenceSite.House48V.Text()).Warnings.Select(warning => warning.Message.Split(" has no timeout")[0])
        );

    [Fact]
    public void A_can_bus_with_more_converters_than_it_has_request_slots_is_refused()
    {
        var more = Enumerable
            .Range(3, 3)
            .Select(unit =>
                $"  g{unit}: {{role: grid-converter, profile: meanwell-bic2200, endpoint: \"slcan+tcp://127.0.0.1:15031?bitrate=250000\", unit: {unit}, rating_w: 2160}}\n"
            );
        Assert.Contains(
            "131 %",
            Assert.Single(Check(ReferenceSite.House48V.Text(("\n  pv-1:\n", $"\n{string.Concat(more)}  pv-1:\n"))).Errors).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("  fallback_sink_limit_w:      {address: 34, type: u32}\n", "", "fallback_sink_limit_w")]
    [InlineData("{address: 4, type: s32}", "{address: 4, type: u32}", "signed")]
    public void A_converter_profile_that_cannot_carry_its_commands_is_refused(string right, string wrong, string advice)
    {
        using var scratch = new Scratch();
        var profile = File.ReadAllText(Path.Combine(Repository.Root, "src/EdgeController.Devices/Profiles/BuiltIn/edge-converter.yaml"));
        var path = scratch.Write("mine.yaml", profile.Replace(right, wrong, StringComparison.Ordinal));
        Assert.Contains(
            advice,
            Assert.Single(Check(House.Text(("profile: edge-converter     #", $"profile: {path} #"))).Errors).Remedy,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_mode_that_a_profile_cannot_command_is_warned_of()
    {
        using var scratch = new Scratch();
        var profile = File.ReadAllText(Path.Combine(Repository.Root, "src/EdgeController.Devices/Profiles/BuiltIn/edge-converter.yaml"));
        var path = scratch.Write(
            "mine.yaml",
            profile.Replace(
                "mode:                       {address: 0, type: u16}",
                "mode: {address: 0, type: u16, codes: {off: 0, power: 2, voltage: 3}}",
                StringComparison.Ordinal
            )
        );
        Assert.Single(Check(House.Text(("profile: edge-converter     #", $"profile: {path} #"))).Warnings, warning =>
            warning.Message.Contains("cannot command the mode standby,", StringComparison.Ordinal)
        );
    }

    private static Findings Check(string text)
    {
        var findings = new Findings();
        SiteLibrary.Read(new TextFile("site.yaml", text), findings);
        return findings;
    }
}
