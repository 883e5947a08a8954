using EdgeController.Devices.Profiles.Parsing;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Devices.Profiles;

/// <summary>Finds a profile by its built-in name or its path.</summary>
public static class ProfileLibrary
{
    private static readonly IReadOnlyDictionary<string, TextFile> BuiltIn = TextFile.BuiltIn(typeof(ProfileLibrary).Assembly, "profiles");

    public static IReadOnlyCollection<string> Names => [.. BuiltIn.Keys];

    /// <param name="folder">Where a relative path starts.</param>
    /// <param name="settings">Values for the profile's own settings, in place of its defaults.</param>
    /// <returns>Null after reporting the profile's errors.</returns>
    /// <exception cref="InputException">There is no such profile, its file cannot be read, or the settings do not fit it.</exception>
    public static Profile? Load(string nameOrPath, string folder, Findings findings, IReadOnlyDictionary<string, string>? settings = null)
    {
        var file = Open(nameOrPath, folder);
        var profile = ProfileReader.Read(file, findings);
        if (profile is null || settings is not { Count: > 0 })
            return profile;
        if (settings.Keys.Except(profile.Settings, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                nameOrPath,
                0,
                $"The profile has no setting {UserText.Quote(unknown)}",
                profile.Settings.Count == 0 ? "Remove it" : UserText.Suggest(unknown, profile.Settings)
            );
        }

        // The file is sound, so whatever fails now is the settings' fault.
        var misfits = new Findings();
        return ProfileReader.Read(file, misfits, settings)
            ?? throw new InputException(nameOrPath, 0, $"A setting does not fit ({misfits.Errors[0].Message})", misfits.Errors[0].Remedy);
    }

    /// <summary>For a profile that is not part of a site.</summary>
    /// <exception cref="InputException">It cannot be used.</exception>
    public static Profile Require(string nameOrPath, IReadOnlyDictionary<string, string>? settings = null)
    {
        var findings = new Findings();
        return Load(nameOrPath, "", findings, settings) ?? throw new InputException(findings.Errors);
    }

    private static TextFile Open(string nameOrPath, string folder) => YamlDocument.Open(nameOrPath, folder, BuiltIn, "profile");
}
