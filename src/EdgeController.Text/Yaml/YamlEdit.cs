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

    /// <summary>Sections are merged key by key; any other value is replaced.</summary>
    public void Merge(Field overlay) => _root = overlay.Node is { } node ? Merge(_root, node) : _root;

    /// <summary>Does nothing where there is no such value.</summary>
    public void Change(string[] path, Func<string, string> change) => _root = Change(_root, path, change);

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

    private static Node Merge(Node? under, Node over) =>
        (under, over) is (MapNode map, MapNode changes)
            ? changes.Entries.Aggregate(map, (merged, change) => With(merged, change.Key, old => Merge(old, change.Value.Value)))
            : over;

    private static Node Change(Node node, string[] path, Func<string, string> change) =>
        (node, path) switch
        {
            (ScalarNode { Text: { } text } scalar, []) => scalar with { Text = change(text) },
            (MapNode map, [var key, .. var rest]) when map.Entries.ContainsKey(key) => With(map, key, old => Change(old!, rest, change)),
            _ => node,
        };

    private void Write(Node node, StringBuilder text, int depth)
    {
        if (depth > DeepestNesting || text.Length > YamlDocument.MostMegabytes << 20)
            throw new InputException(file.Name, 0, "With its aliases spelled out, the file is too large or too deep", "Use fewer aliases");
        if (node is ScalarNode scalar)
        {
            text.Append(scalar.Text is null ? "null" : Quote(scalar.Text));
            return;
        }

        text.Append(node is MapNode ? '{' : '[');
        foreach (
            var (key, value) in (node as MapNode)?.Entries.Select(entry => ($"{Quote(entry.Key)}: ", entry.Value.Value))
                ?? ((ListNode)node).Items.Select(item => ("", item))
        )
        {
            Write(value, text.Append(key), depth + 1);
            text.Append(", ");
        }

        text.Append(node is MapNode ? '}' : ']');
    }
}
