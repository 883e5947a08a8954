using System.CommandLine;
using System.Globalization;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Links;
using EdgeController.Text;

namespace EdgeController.Commands;

/// <summary>The flags that say what one device is, outside any site.</summary>
internal sealed class DeviceOptions
{
    private readonly Option<string> _profile = new("--profile")
    {
        Required = true,
        HelpName = "P",
        Description = $"A profile file, or one of: {string.Join(", ", ProfileLibrary.Names)}.",
    };
    private readonly Option<string[]> _settings = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "One of the profile's settings. Repeat it for more.",
    };
    private readonly Option<byte?> _unit = Options.Parsed<byte?>(
        "--unit",
        "N",
        "The Modbus unit id, or the CAN or I2C address.",
        "a number from 0 to 255",
        ParseUnit
    );

    public IEnumerable<Option> All => [_profile, _unit, _settings];

    public static Argument<string> EndpointArgument() =>
        new("ENDPOINT") { Description = "Such as tcp://192.0.2.10:502, 'rtu:///dev/ttyUSB0?baud=9600' or can://can0." };

    public static Endpoint ParseEndpoint(string text) =>
        EndpointParser.TryParse(text, out var endpoint, out var remedy)
            ? endpoint
            : throw Options.Usage($"{UserText.Quote(text)} is not a usable endpoint", remedy);

    public static byte? ParseUnit(string text) =>
        text.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
            ? byte.TryParse(text.AsSpan(2), NumberStyles.AllowHexSpecifier, null, out var hex)
                ? hex
                : null
            : byte.TryParse(text, out var unit)
                ? unit
                : null;

    public (Profile Profile, byte Unit) Read(ParseResult parsed, Endpoint? endpoint)
    {
        var settings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var setting in parsed.GetValue(_settings) ?? [])
        {
            var parts = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            settings[parts[0]] =
                parts.Length == 2
                    ? parts[1]
                    : throw Options.Usage($"{UserText.Quote(setting)} has no value", "Write it like --set voltage_scale=0.1");
        }

        var profile = ProfileLibrary.Require(parsed.GetRequiredValue(_profile), settings);
        if (endpoint is not null && EndpointNeeds.Unmet(profile, endpoint) is { } remedy)
            throw Options.Usage($"Profile '{profile.Name}' does not speak this endpoint's protocol", remedy);
        var (unit, (least, most)) = (parsed.GetValue(_unit) ?? profile.UsualUnit, EndpointNeeds.UnitRange(profile, endpoint));
        return unit >= least && unit <= most
            ? (profile, unit)
            : throw Options.Usage($"There is no unit {unit} here", $"Use {least} to {most}");
    }
}
