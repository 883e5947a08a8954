using CsCheck;
using EdgeController.Control.Components;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Tests.Sites;

public class SiteFileTests
{
    public static TheoryData<string> ReferenceSites { get; } = [.. SiteLibrary.Names];

    [Theory]
    [MemberData(nameof(ReferenceSites))]
    public void Every_reference_site_is_valid(string name)
    {
        var findings = new Findings();
        var site = SiteLibrary.Read(SiteLibrary.Open(name), findings);
        Assert.Empty(findings.Errors);
        Assert.Equal(name, site!.Name);
    }

    [Theory]
    [InlineData("rating_w: 6000", "ratting_w: 6000", "Did you mean 'rating_w'?")]
    [InlineData("rating_w: 6000", "rating_kw: 6", "Did you mean 'rating_w'?")]
    [InlineData("rating_w: 6000", "rating_w: 6 kW", "no unit")]
    [InlineData("capacity_kwh: 7.5", "capacity_kwh: 7,5", "with a point")]
    [InlineData("capacity_kwh: 7.5", "capacity_kwh: .nan", "digits only")]
    [InlineData("period: 100ms", "period: 100", "with a unit")]
    [InlineData("period: 100ms", "period: 1ms", "10ms to 10s")]
    [InlineData("sharing: master-slave", "sharing: optimum", "Did you mean 'optimal'?")]
    [InlineData("profile: pylontech-lv", "profile: pylontec-lv", "Did you mean 'pylontech-lv'?")]
    [InlineData("profile: pylontech-lv", "profile: ./mine.yaml", "Check the path")]
    [InlineData("role: meter", "role: metre", "Did you mean 'meter'?")]
    [InlineData("slcan+tcp://127.0.0.1:15024", "tcp://127.0.0.1:15024", "can://")]
    [InlineData("tcp://127.0.0.1:15022", "127.0.0.1", "tcp://HOST:502")]
    [InlineData("    unit: 1", "    unit: 2", "its own 'unit'")]
    [InlineData("baud=38400\n    unit: 1", "baud=9600\n    unit: 1", "Repeat the endpoint")]
    [InlineData("bms: bms", "bms: bsm", "Did you mean 'bms'?")]
    [InlineData("min_v: 350", "min_v: 370", "Lower min_v")]
    [InlineData("max_soc_percent: 90", "max_soc_percent: 0.9", "in percent")]
    [InlineData("largest_load_step_w: 3000", "largest_load_step_w: 30000", "rating_w")]
    [InlineData("version: 1", "version: 2", "Upgrade")]
    [InlineData("  phases: 3", "  fuse_a: 20", "Remove or rename")]
    [InlineData("  phases: 3", "\tphases: 3", "spaces, not tabs")]
    [InlineData("name: house", "name: \"a\\nb\"", "on one line")]
    public void One_mistake_is_one_error_with_its_line_and_a_remedy(string right, string wrong, string advice)
    {
        var error = Assert.Single(Errors(House.Text((right, wrong))));
        var original = House.Text();
        Assert.Equal(
            ("site.yaml", original.AsSpan(0, original.IndexOf(right, StringComparison.Ordinal)).Count('\n') + 1),
            (error.File, error.Line)
        );
        Assert.Contains(advice, error.Remedy, StringComparison.Ordinal);
    }

    [Fact]
    public void All_mistakes_come_at_once_in_the_order_of_the_file() =>
        Assert.Equal(
            ["'fuse_a' is missing in grid", "Unknown key 'betta' in control", "devices.pv.unit: '300' is out of range"],
            Errors(House.Text(("unit: 2", "unit: 300"), ("beta:", "betta:"), ("  fuse_a: 16\n", ""))).Select(error => error.Message)
        );

    [Fact]
    public void A_bus_too_slow_for_its_control_points_is_refused() =>
        Assert.Contains(Errors(House.Text(("baud=38400", "baud=2400"))), error =>
            error.Message.Contains("control points of 'pv' expire", StringComparison.Ordinal)
        );

    [Fact]
    public void A_datasheet_table_replaces_the_coefficients()
    {
        var site = House.Site(("loss: {a: 0.002, b: 0.018, c: 0.02}", "efficiency: {source: {100: 96, 10: 90}, sink: {10: 80, 100: 95}}"));
        Assert.Equal(new TableLoss([new(600, 0.9), new(6000, 0.96)], [new(600, 0.8), new(6000, 0.95)]), site.Spec.Battery!.Model.Converter);
    }

    [Fact]
    public void A_users_profile_is_found_beside_the_site_file()
    {
        using var scratch = new Scratch();
        scratch.Write("mine.yaml", "{version: 1, name: mine, protocol: modbus, points: {active_power_w: {address: 7, type: s32}}}");
        var site = SiteLibrary.Read(
            SiteLibrary.Open(scratch.Write("site.yaml", House.Text(("eastron-sdm630", "mine.yaml")))),
            new Findings()
        );
        Assert.Equal("mine", site!.Devices.Single(device => device.Name == "meter").Profile.Name);
    }

    [Theory]
    [InlineData("", "holds no settings")]
    [InlineData("just words", "holds no settings")]
    [InlineData("name: x", "format version")]
    [InlineData("a: [[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]", "nested")]
    [InlineData("a: &x [*x]", "no anchor")]
    [InlineData("a: 1\n---\nb: 2", "second document")]
    public void What_is_no_site_file_is_named(string text, string cause) =>
        Assert.Contains(Errors(text), error => error.Message.Contains(cause, StringComparison.Ordinal));

    [Fact]
    public void Any_damage_gives_a_site_or_errors_and_never_an_exception() =>
        Property.Holds(
            Gen.Select(
                Gen.Double.Unit,
                Gen.Int[0, 30],
                Property.AnyOf("", ":", "\n", "[", "{", "'", "\"", "- ", "0", "-1", "1e99", "*a", "&a ", "? ", "!x ", "~", "%")
            ).Array[1, 4],
            cuts =>
            {
                var text = cuts.Aggregate(House.Text(), (t, cut) =>
                    t.Remove((int)(cut.Item1 * (t.Length - 31)), cut.Item2).Insert((int)(cut.Item1 * (t.Length - 31)), cut.Item3)
                );
                var findings = new Findings();
                Assert.Equal(SiteLibrary.Read(new TextFile("site.yaml", text), findings) is null, findings.ErrorCount > 0);
            },
            count: 1500
        );

    private static IReadOnlyList<Diagnostic> Errors(string text)
    {
        var findings = new Findings();
        Assert.Null(SiteLibrary.Read(new TextFile("site.yaml", text), findings));
        return findings.Errors;
    }
}
