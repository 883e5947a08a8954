using EdgeController.Sites.Parsing;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites;

/// <summary>Finds a site by its path, or by the name of a reference site.</summary>
public static class SiteLibrary
{
    private static readonly IReadOnlyDictionary<string, TextFile> BuiltIn = TextFile.BuiltIn(typeof(SiteLibrary).Assembly, "sites");

    public static IReadOnlyCollection<string> Names => [.. BuiltIn.Keys];

    /// <summary>A reference name always means the reference site; write <c>./house</c> for a file of that name.</summary>
    /// <exception cref="InputException">There is no such site, or its file cannot be read.</exception>
    public static TextFile Open(string nameOrPath) => YamlDocument.Open(nameOrPath, "", BuiltIn, "file or reference site");

    /// <param name="period">Replaces the file's period, before the checks that depend on it.</param>
    /// <returns>Null if there are errors.</returns>
    public static Site? Read(TextFile file, Findings findings, TimeSpan? period = null) => SiteReader.Read(file, findings, period);

    internal static bool IsReference(string name) => BuiltIn.ContainsKey(name);
}
