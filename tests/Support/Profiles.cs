using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Devices.Profiles.Parsing;
using EdgeController.Text;

namespace EdgeController.Tests.Support;

internal static class Profiles
{
    public static Profile Named(string name) => Loaded(findings => ProfileLibrary.Load(name, "", findings));

    public static Profile Parse(string yaml) => Loaded(findings => ProfileReader.Read(new TextFile("profile.yaml", yaml), findings));

    public static double? ValueOf(this DeviceChannel device, string point, TimeSpan now)
    {
        device.Collect();
        return device.Read(device.Spec.Profile.IndexOf(point), now).Value is { } value ? Math.Round(value, 4) : null;
    }

    private static Profile Loaded(Func<Findings, Profile?> load)
    {
        var findings = new Findings();
        var profile = load(findings);
        findings.ThrowOnError();
        return profile!;
    }
}
