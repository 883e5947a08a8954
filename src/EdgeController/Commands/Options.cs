using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using EdgeController.Output;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Commands;

/// <summary>The arguments and kinds of option that several commands share.</summary>
internal static class Options
{
    public static Option<bool> Json() =>
        new("--json") { Description = "Print the result as one JSON object; all else goes to standard error." };

    public static Argument<string> Site() =>
        new("SITE") { Description = $"A site file, or a reference site: {string.Join(", ", SiteLibrary.Names)}." };

    public static Option<string?> State() =>
        Parsed("--state", "DIR", "Where latched stops and operating hours are kept.", "the path of a folder", text =>
            string.IsNullOrWhiteSpace(text) ? null : text
        );

    public static Option<TimeSpan?> For() => Duration("--for", "Stop after this much wall time.", "1ms", "40d");

    public static Option<TimeSpan?> Duration(string name, string description, string min, string max) =>
        Parsed<TimeSpan?>(name, "D", description, $"a duration from {min} to {max}, written like {Durations.Examples}", text =>
            Durations.Parse(text) is { } value && value >= Durations.Parse(min) && value <= Durations.Parse(max) ? value : null
        );

    public static Option<double?> Number(string name, string description, double min, double max) =>
        Parsed<double?>(name, "N", description, $"a number from {min} to {max}", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max
                ? value
                : null
        );

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(Field.Word, choice => (T?)choice, StringComparer.OrdinalIgnoreCase);
        return Parsed(
            name,
            string.Join('|', choices.Keys),
            description,
            $"one of {string.Join(", ", choices.Keys)}",
            choices.GetValueOrDefault
        );
    }

    /// <param name="parse">Null for text that is not <paramref name="expected"/>.</param>
    public static Option<T?> Parsed<T>(string name, string helpName, string description, string expected, Func<string, T?> parse)
    {
        return new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = Parse,
        };

        T? Parse(ArgumentResult result)
        {
            var value = parse(result.Tokens[0].Value);
            if (value is null)
                result.AddError($"{name} takes {expected}, not {UserText.Quote(result.Tokens[0].Value)}");
            return value;
        }
    }

    public static InputException Usage(string message, string remedy) => new("edgectl", 0, message, remedy);

    public static Terminal Terminal(this ParseResult parsed, Option<bool>? json = null) =>
        new(parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error, json is not null && parsed.GetValue(json));

    /// <exception cref="InputException">The site has errors.</exception>
    public static Site LoadSite(string nameOrPath, Terminal terminal, TimeSpan? period = null)
    {
        var findings = new Findings();
        var site = SiteLibrary.Read(SiteLibrary.Open(nameOrPath), findings, period);
        terminal.Warn(findings.Warnings);
        findings.ThrowOnError();
        return site!;
    }
}
