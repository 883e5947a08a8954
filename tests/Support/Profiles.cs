using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Devices.Profiles.Parsing;
using EdgeController.Text;

namespace EdgeController.Tests.Support;

internal static class Profiles
{
    public static Profile Named(string name, params (string Name, string Value)[] settings) =>
        ProfileLibrary.Require(name, settings.ToDictionary());

    public static Profile Parse(string yaml)
    {
        var findings = new Findings();
        return ProfileReader.Read(new TextFile("profile.yaml", yaml), findings) ?? throw new InputException(findings.Errors);
    }

    public static double? ValueOf(this DeviceChannel device, string point, TimeSpan now)
    {
        device.Collect();
        return device.Read(device.Spec.Profile.IndexOf(point), now).Value is { } value ? Math.Round(value, 4) : null;
    }
}
