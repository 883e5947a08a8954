using System.Xml;
using EdgeController.Text;

namespace EdgeController.Series.Formats;

internal abstract class FeedItem;

/// <summary>One entry of the feed, with its links and its plain fields.</summary>
/// <param name="number">Its place in the feed.</param>
internal sealed class FeedEntry(int number) : FeedItem
{
    public const string MeterReading = "MeterReading";
    public const string ReadingType = "ReadingType";

    public int Number => number;

    public string Kind { get; set; } = "";

    public string Self { get; set; } = "";

    public string Up { get; set; } = "";

    public HashSet<string> Related { get; } = [];

    public Dictionary<string, string> Fields { get; } = [];

    public string? this[string field] => Fields.GetValueOrDefault(field);
}

internal sealed class FeedReading(FeedEntry block, int line) : FeedItem
{
    public FeedEntry Block => block;

    public int Line => line;

    /// <summary>Unix time.</summary>
    public string Start { get; set; } = "";

    public string Value { get; set; } = "";

    public string Cost { get; set; } = "";
}

/// <summary>The entries and readings of a Green Button file, each as it ends. Nothing outside the file is ever opened.</summary>
internal sealed class GreenButtonFeed
{
    private const int DeepestNesting = 32;

    /// <summary>The parser holds one tag or text whole, so that is bounded.</summary>
    private const int LongestNodeCharacters = 1 << 20;

    private const int LongestField = 500;
    private const int MostLinks = 20;

    /// <summary>The parser keeps each name that it meets. The standard has a few hundred.</summary>
    private const int MostNames = 5000;

    private FeedEntry _entry = new(0);
    private FeedReading? _reading;
    private string _element = "";

    public static IEnumerable<FeedItem> Items(TextSource source)
    {
        using var text = new BoundedText(source.Open(), source.Name);
        while (char.IsWhiteSpace((char)text.Peek()))
            text.Read();

        // A document type is where entities are declared, so none is allowed.
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            IgnoreWhitespace = true,
            NameTable = new BoundedNames(source.Name),
        };
        using var xml = XmlReader.Create(text, settings);
        var feed = new GreenButtonFeed();
        while (Move(xml, source.Name))
        {
            text.CharactersOfNode = 0;
            if (feed.Take(xml) is { } item)
                yield return item;
        }
    }

    private static bool Move(XmlReader xml, string fileName)
    {
        try
        {
            // Asking for the value makes the parser finish a text here, where its faults are caught.
            return xml.Read()
                && xml.Value is not null
                && (xml.Depth <= DeepestNesting ? true : throw TooLarge(fileName, $"is nested more than {DeepestNesting} deep"));
        }
        catch (XmlException e) when (e.Message.Contains("Dtd", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(fileName, e.LineNumber, "The XML has a DOCTYPE, and entities are never read", "Remove the DOCTYPE");
        }
        catch (XmlException e)
        {
            throw new InputException(
                fileName,
                e.LineNumber,
                "This is not valid XML",
                "Download the file again, and check that it is whole"
            );
        }
    }

    private static InputException TooLarge(string fileName, string cause) =>
        new(fileName, 0, $"The XML {cause}", "Check that it is the right file");

    private FeedItem? Take(XmlReader xml)
    {
        switch (xml.NodeType, xml.LocalName)
        {
            case (XmlNodeType.Element, var name):
                _element = name;
                Enter(xml);
                return null;
            case (XmlNodeType.Text or XmlNodeType.CDATA, _) when xml.Value.Length <= LongestField:
                TakeText(xml.Value.Trim());
                return null;
            case (XmlNodeType.EndElement, "IntervalReading"):
                var reading = _reading;
                _reading = null;
                return reading;
            case (XmlNodeType.EndElement, "entry"):
                return _entry;
            default:
                return null;
        }
    }

    private void Enter(XmlReader xml)
    {
        switch (xml.LocalName)
        {
            case "entry":
                _entry = new FeedEntry(_entry.Number + 1);
                break;
            case "link" when xml.GetAttribute("href") is { Length: > 0 and <= LongestField } target:
                TakeLink(xml.GetAttribute("rel"), target.TrimEnd('/'));
                break;
            case FeedEntry.MeterReading or FeedEntry.ReadingType:
                _entry.Kind = xml.LocalName;
                break;
            case "IntervalReading" when !xml.IsEmptyElement:
                _reading = new FeedReading(_entry, ((IXmlLineInfo)xml).LineNumber);
                break;
        }
    }

    private void TakeLink(string? relation, string target)
    {
        if (relation == "self")
            _entry.Self = target;
        else if (relation == "up")
            _entry.Up = target;
        else if (relation == "related" && _entry.Related.Count < MostLinks)
            _entry.Related.Add(target);
    }

    private void TakeText(string text)
    {
        switch (_reading, _element)
        {
            case (null, "uom" or "powerOfTenMultiplier" or "flowDirection" or "accumulationBehaviour"):
                _entry.Fields.TryAdd(_element, text);
                break;
            case ({ } reading, "start"):
                reading.Start = text;
                break;
            case ({ } reading, "value"):
                reading.Value = text;
                break;
            case ({ } reading, "cost"):
                reading.Cost = text;
                break;
        }
    }

    private sealed class BoundedText(TextReader inner, string fileName) : TextReader
    {
        public int CharactersOfNode { get; set; }

        public override int Peek() => inner.Peek();

        public override int Read() => inner.Read();

        public override int Read(char[] buffer, int index, int count)
        {
            var read = inner.Read(buffer, index, count);
            CharactersOfNode += read;
            return CharactersOfNode <= LongestNodeCharacters
                ? read
                : throw TooLarge(fileName, $"has a tag or text of more than {LongestNodeCharacters} characters");
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                inner.Dispose();
            base.Dispose(disposing);
        }
    }

    private sealed class BoundedNames(string fileName) : NameTable
    {
        private int _count;

        public override string Add(char[] key, int start, int len) => Get(key, start, len) ?? Add(new string(key, start, len));

        public override string Add(string key) =>
            Get(key)
            ?? (
                ++_count <= MostNames && key.Length <= LongestField
                    ? base.Add(key)
                    : throw TooLarge(fileName, "has too many or too long names")
            );
    }
}
