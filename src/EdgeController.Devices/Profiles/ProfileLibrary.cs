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
    /// <returns>Null after reporting the profile's errors.</returns>
    /// <exception cref="InputException">There is no such profile, or its file cannot be read.</exception>
    public static Profile? Load(string nameOrPath, string folder, Findings findings)
    {
        if (BuiltIn.TryGetValue(nameOrPath, out var file))
            return ProfileReader.Read(file, findings);
        var path = Path.Combine(folder, nameOrPath);
        if (!Path.Exists(path) && nameOrPath.AsSpan().IndexOfAny('/', '.') < 0)
            throw new InputException(nameOrPath, 0, "There is no such profile", UserText.Suggest(nameOrPath, Names));
        return ProfileReader.Read(TextFile.Read(path, YamlDocument.MostMegabytes), findings);
    }
}
