namespace EdgeController.Text.Yaml;

/// <summary>A versioned YAML file of ours. Every key that its reader never asks for is an error.</summary>
public sealed class YamlDocument
{
    public const int MostMegabytes = 1;

    private readonly List<Section> _sections = [];

    private YamlDocument(string fileName, Findings findings) => (FileName, Findings) = (fileName, findings);

    internal string FileName { get; }

    internal Findings Findings { get; }

    internal Dictionary<string, string> Variables { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="read">Builds the result. It goes on past errors, on placeholder values.</param>
    /// <returns>Null if the file has any error.</returns>
    public static T? Read<T>(TextFile file, int newestVersion, Findings findings, Func<Section, T?> read)
        where T : class => Read(file, newestVersion, findings, read, unstatedVersion: null);

    /// <param name="unstatedVersion">For a format that others write too, and that therefore need not state one.</param>
    public static T? Read<T>(TextFile file, int newestVersion, Findings findings, Func<Section, T?> read, int? unstatedVersion)
        where T : class
    {
        var errorsBefore = findings.ErrorCount;
        WarnOfCodePage(file, findings);
        var tree = new YamlTree(file, findings).Parse();
        if (tree is not MapNode map)
        {
            if (tree is not null)
            {
                findings.Error(
                    new(
                        file.Name,
                        tree.Line,
                        "The file holds no settings",
                        $"Write 'key: value' lines, beginning with 'version: {newestVersion}'"
                    )
                );
            }

            return null;
        }

        var document = new YamlDocument(file.Name, findings);
        var root = document.Open(map, "", map.Line);
        var version = root["version"];
        if (!version.IsPresent && unstatedVersion is null)
            version.Error("The file does not state its format version", $"Add 'version: {newestVersion}' at the top");
        if (version.WholeNumber(1, int.MaxValue) > newestVersion)
        {
            version.Error(
                $"The file has a newer format than this program, which reads up to version {newestVersion}",
                "Upgrade EdgeController"
            );
            return null;
        }

        var result = read(root);
        document._sections.ForEach(section => section.ReportKeys());
        return findings.ErrorCount == errorsBefore ? result : null;
    }

    private static void WarnOfCodePage(TextFile file, Findings findings)
    {
        if (file.LikelyCodePage is not { } codePage)
            return;

        // A misspelled comment does no harm.
        var index = Array.FindIndex(file.Content.Split('\n'), line => !System.Text.Ascii.IsValid(line.Split('#')[0]));
        if (index >= 0)
        {
            findings.Warn(
                new(
                    file.Name,
                    index + 1,
                    $"The file's encoding seems to be {Encodings.Describe(codePage)}, so the letters on this line are misread",
                    "Save the file as UTF-8"
                )
            );
        }
    }

    internal Section Open(MapNode? map, string path, int line)
    {
        _sections.Add(new Section(this, map, path, line));
        return _sections[^1];
    }

    /// <summary>A built-in name comes before a file of that name.</summary>
    /// <param name="kind">What a message calls it, such as "profile".</param>
    /// <exception cref="InputException">There is none such, or its file cannot be read.</exception>
    public static TextFile Open(string nameOrPath, string folder, IReadOnlyDictionary<string, TextFile> builtIn, string kind)
    {
        if (builtIn.TryGetValue(nameOrPath, out var file))
            return file;
        var path = Path.Combine(folder, nameOrPath);
        return !Path.Exists(path) && nameOrPath.AsSpan().IndexOfAny('/', '.') < 0
            ? throw new InputException(nameOrPath, 0, $"There is no such {kind}", UserText.Suggest(nameOrPath, [.. builtIn.Keys]))
            : TextFile.Read(path, MostMegabytes);
    }
}
