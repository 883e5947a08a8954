using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace EdgeController.Text.Yaml;

/// <summary>A changed copy of a file that has been read without errors. Its comments and lines are not kept.</summary>
public sealed class YamlEdit(TextFile file)
{
    private const int DeepestNesting = 32;

    private Node _root = new YamlTree(file, new Findings()).Parse()!;

    /// <summary>Any text as a YAML value.</summary>
    public static string Quote(string text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    /// <summary>A name as a key, quoted only if it must be.</summary>
    public static string Key(string name) => name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_') ? name : Quote(name);

    /// <summary>Sections are merged key by key; null removes a key; any other value is replaced.</summary>
    public void Merge(Field overlay) => _root = overlay.Node is { } node ? Merge(_root, node) : _root;

    /// <summary>Does nothing where there is no such value.</summary>
    public void Change(string[] path, Func<string, string> change) => _root = Change(_root, path, change);

    public void Remove(string[] path) => _root = Put(_root, path, null);

    /// <summary>The value at that path becomes the other file's, or absent if it is absent there.</summary>
    public void Take(string[] path, YamlEdit other) =>
        _root = Put(
            _root,
            path,
            path.Aggregate<string, Node?>(other._root, (node, key) => (node as MapNode)?.Entries.GetValueOrDefault(key).Value)
        );

    /// <summary>Down to the second level, such as <c>grid.fuse_a</c>.</summary>
    public IEnumerable<string> KeysThatDifferFrom(YamlEdit other) =>
        Differences(_root, other._root)
            .SelectMany(top => Differences(top.Ours, top.Theirs).Select(inner => $"{top.Key}.{inner.Key}").DefaultIfEmpty(top.Key));

    /// <exception cref="InputException">With its aliases spelled out, it is too large or too deep.</exception>
    public TextFile ToFile()
    {
        var text = new StringBuilder();
        Write(_root, text, depth: 0);
        return file with { Content = text.ToString() };
    }

    // Aliases share their nodes, so a node is never changed in place.
    private static MapNode With(MapNode map, string key, Func<Node?, Node> value) =>
        map with
        {
            Entries = new(map.Entries, StringComparer.OrdinalIgnoreCase) { [key] = (0, value(map.Entries.GetValueOrDefault(key).Value)) },
        };

    private static Node Put(Node? node, string[] path, Node? value) =>
        path is [var key, .. var rest] && (value is not null || (node as MapNode)?.Entries.ContainsKey(key) == true)
            ? With(node as MapNode ?? new MapNode(0, []), key, old => Put(old, rest, value))
            : (path is [] ? value : node) ?? new ScalarNode(0, null);

    private IEnumerable<(string Key, Node? Ours, Node? Theirs)> Differences(Node? ours, Node? theirs)
    {
        static Node? At(Node? map, string key) => (map as MapNode)?.Entries.GetValueOrDefault(key).Value;
        string Spelled(Node? node) => Write(node ?? new ScalarNode(0, null), new StringBuilder(), depth: 0).ToString();
        return new[] { ours, theirs }
            .SelectMany(node => (node as MapNode)?.Entries.Keys.AsEnumerable() ?? [])
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Select(key => (key, At(ours, key), At(theirs, key)))
            .Where(entry =>
                Spelled(entry.Item2) != Spelled(entry.Item3)
                && (entry is not (_, MapNode, MapNode) || Differences(entry.Item2, entry.Item3).Any())
            );
    }

    private static Node Merge(Node? under, Node over) =>
        (under, over) is (MapNode map, MapNode changes)
            ? changes.Entries.Aggregate(map, (merged, change) => Merge(merged, change.Key, change.Value.Value))
            : over;

    private static MapNode Merge(MapNode map, string key, Node over)
    {
        var merged = With(map, key, old => Merge(old, over));
        if (over is ScalarNode { Text: null })
            merged.Entries.Remove(key);
        return merged;
    }

    private static Node Change(Node node, string[] path, Func<string, string> change) =>
        (node, path) switch
        {
            (ScalarNode { Text: { } text } scalar, []) => scalar with { Text = change(text) },
            (MapNode map, [var key, .. var rest]) when map.Entries.ContainsKey(key) => With(map, key, old => Change(old!, rest, change)),
            _ => node,
        };

    private StringBuilder Write(Node node, StringBuilder text, int depth)
    {
        if (depth > DeepestNesting || text.Length > YamlDocument.MostMegabytes << 20)
            throw new InputException(file.Name, 0, "With its aliases spelled out, the file is too large or too deep", "Use fewer aliases");
        if (node is ScalarNode scalar)
            return text.Append(scalar.Text is null ? "null" : Quote(scalar.Text));

        text.Append(node is MapNode ? '{' : '[');
        foreach (
            var (key, value) in (node as MapNode)?.Entries.Select(entry => ($"{Quote(entry.Key)}: ", entry.Value.Value))
                ?? ((ListNode)node).Items.Select(item => ("", item))
        )
        {
            Write(value, text.Append(key), depth + 1);
            text.Append(", ");
        }

        return text.Append(node is MapNode ? '}' : ']');
    }
}
