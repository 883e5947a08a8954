using System.Text.Json;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace EdgeController.Text.Yaml;

internal abstract record Node(int Line);

/// <param name="Text">Null for an empty value.</param>
internal sealed record ScalarNode(int Line, string? Text) : Node(Line);

internal sealed record ListNode(int Line, List<Node> Items) : Node(Line);

internal sealed record MapNode(int Line, OrderedDictionary<string, (int Line, Node Value)> Entries) : Node(Line);

/// <summary>Builds nodes from YamlDotNet's events, which lets us bound the depth and go on past a repeated key.</summary>
internal sealed class YamlTree(TextFile file, Findings findings)
{
    private const int DeepestNesting = 16;

    private readonly Parser _parser = new(new StringReader(file.Content));
    private readonly Dictionary<AnchorName, Node> _anchors = [];

    private bool IsJson =>
        file.Name.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
        || (file.Content.AsSpan().TrimStart() is ['{', .. var members] && members.TrimStart() is ['"', ..]);

    /// <returns>Null after reporting a syntax error.</returns>
    public Node? Parse()
    {
        try
        {
            _parser.Consume<StreamStart>();
            Node root = new ScalarNode(1, null);
            while (_parser.TryConsume<DocumentStart>(out var start))
            {
                var document = ParseNode(0);
                if (document is not ScalarNode { Text: null })
                    root = root is ScalarNode { Text: null } ? document : throw Fault(start, "A second document begins here");
                _parser.Consume<DocumentEnd>();
            }

            return root;
        }
        catch (Exception e) when (e is YamlException or InvalidOperationException)
        {
            findings.Error(Describe(e));
            return null;
        }
    }

    private static YamlException Fault(ParsingEvent at, string message) => new(at.Start, at.End, message);

    private Diagnostic Describe(Exception e)
    {
        // The parser blames a tab on the value before it, and sometimes on the first line.
        var line = (int)Math.Max((e as YamlException)?.Start.Line ?? 1, _parser.Current?.End.Line ?? 1);
        var cause = e is YamlException ? e.Message.TrimEnd('.') : "a bracket or quote is left open";
        if (IsJson)
            return DescribeJson(line, cause);
        var tabbed = Array.FindIndex(file.Content.Split('\n'), text =>
            text.TrimStart(' ').StartsWith('\t') && text.Trim() is not ("" or ['#', ..])
        );
        return tabbed >= 0 && tabbed + 1 >= line - 1 && (tabbed <= line || e.Message.Contains("tab", StringComparison.Ordinal))
            ? new(file.Name, tabbed + 1, "This line is indented with a tab", "Indent with spaces, not tabs")
            : new(
                file.Name,
                line,
                $"This is not valid YAML: {cause}",
                "Check the indentation, colons, brackets and quotes here and just above"
            );
    }

    /// <summary>The YAML parser speaks of mappings and flows, so a JSON parser is asked where the fault is.</summary>
    private Diagnostic DescribeJson(int line, string cause)
    {
        try
        {
            JsonDocument.Parse(file.Content).Dispose();
            return new(file.Name, line, $"This JSON cannot be used: {cause}", "Check its structure here and just above");
        }
        catch (JsonException e)
        {
            return JsonFault.At(file.Name, e);
        }
    }

    private Node ParseNode(int depth)
    {
        if (_parser.TryConsume<AnchorAlias>(out var alias))
            return _anchors.GetValueOrDefault(alias.Value) ?? throw Fault(alias, "The alias has no anchor before it");
        var start = _parser.Consume<NodeEvent>();
        if (depth > DeepestNesting)
            throw Fault(start, $"It is nested more than {DeepestNesting} deep");
        var line = (int)start.Start.Line;
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(
                line,
                scalar is { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } ? null : scalar.Value.Trim()
            ),
            SequenceStart => ParseList(line, depth),
            _ => ParseMap(line, depth),
        };
        if (!start.Anchor.IsEmpty)
            _anchors[start.Anchor] = node;
        return node;
    }

    private ListNode ParseList(int line, int depth)
    {
        var list = new ListNode(line, []);
        while (!_parser.TryConsume<SequenceEnd>(out _))
            list.Items.Add(ParseNode(depth + 1));
        return list;
    }

    private MapNode ParseMap(int line, int depth)
    {
        var map = new MapNode(line, new(StringComparer.OrdinalIgnoreCase));
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var key = _parser.TryConsume<Scalar>(out var scalar) ? scalar : throw Fault(_parser.Current!, "A key must be a plain word");
            var (name, keyLine) = (key.Value.Trim(), (int)key.Start.Line);
            if (!map.Entries.TryAdd(name, (keyLine, ParseNode(depth + 1))))
            {
                findings.Error(
                    new(
                        file.Name,
                        keyLine,
                        $"{UserText.Quote(name)} is already set on line {map.Entries[name].Line}",
                        "Remove or rename one of them"
                    )
                );
            }
        }

        return map;
    }
}
