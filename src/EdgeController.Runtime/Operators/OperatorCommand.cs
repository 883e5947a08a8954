using System.Text.Json;
using EdgeController.Planning;
using EdgeController.Series;
using EdgeController.Sites;
using EdgeController.Text;
using NodaTime;
using NodaTime.Text;

namespace EdgeController.Runtime.Operators;

/// <param name="Source">Who asked, for the audit log.</param>
/// <param name="Arguments">A JSON object, or nothing.</param>
internal sealed record OperatorCommand(CommandKind Kind, string Source, ReadOnlyMemory<byte> Arguments = default)
{
    public const int MostBytes = 64 << 10;
}

internal enum Verdict
{
    Done,
    BadInput,

    /// <summary>It is well formed, but not for this site or this moment.</summary>
    Refused,
}

internal sealed record CommandResult(Verdict Verdict, string Message);

internal sealed class CommandException(Verdict verdict, string message) : Exception(message)
{
    public CommandResult Result => new(verdict, Message);
}

/// <summary>The members of a command's JSON object. Each reading throws a <see cref="CommandException"/> that gives the remedy.</summary>
internal sealed class CommandArguments
{
    private const int MostDays = 7;

    private readonly JsonElement _root;

    /// <param name="keys">Any other is an error.</param>
    public CommandArguments(ReadOnlyMemory<byte> json, params string[] keys)
    {
        try
        {
            _root = JsonElement.Parse(
                json.IsEmpty ? "{}"u8 : json.Span,
                new JsonDocumentOptions { MaxDepth = 4, AllowDuplicateProperties = false }
            );
            if (_root.EnumerateObject().Select(member => member.Name).Except(keys).FirstOrDefault() is { } unknown)
            {
                throw Bad(
                    $"Unknown key {UserText.Quote(unknown)}. {(keys is [] ? "This command takes none" : UserText.Suggest(unknown, keys))}"
                );
            }

            // A string that is not valid text shows only when it is read.
            _ = _root.EnumerateObject().Count(member => member.Value.ValueKind == JsonValueKind.String && member.Value.GetString() is null);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw Bad("The arguments are not one JSON object");
        }
    }

    public static CommandException Bad(string message) => new(Verdict.BadInput, message);

    /// <summary>It is given, as null.</summary>
    public bool IsCleared(string key) => this[key].ValueKind == JsonValueKind.Null;

    public bool Has(string key) => this[key].ValueKind != JsonValueKind.Undefined;

    public double Number(string key, double least, double most) =>
        NumberIn(this[key], least, most) ?? throw Bad($"Give '{key}' as a number from {least} to {most}");

    public bool Flag(string key) =>
        this[key].ValueKind is JsonValueKind.True or JsonValueKind.False
            ? this[key].GetBoolean()
            : throw Bad($"Give '{key}' as true or false");

    public string Choice(string key, IReadOnlyCollection<string> choices) =>
        this[key].ValueKind == JsonValueKind.String && this[key].GetString() is { } text && choices.Contains(text)
            ? text
            : throw Bad($"Give '{key}' as one of: {string.Join(", ", choices)}");

    /// <summary>From <c>start</c>, <c>step_minutes</c> and the list under <paramref name="key"/>; null without that list.</summary>
    public PowerSeries? Series(string key, double least, double most)
    {
        if (!Has(key))
            return null;
        var start = OffsetDateTimePattern.ExtendedIso.Parse(
            this["start"].ValueKind == JsonValueKind.String ? this["start"].GetString()! : ""
        );
        if (!start.Success || start.Value.Year is < 1900 or > 2200)
            throw Bad("Give 'start' like 2026-06-01T00:00:00Z");
        var step = Duration.FromMinutes(Number("step_minutes", 1, 1440));
        if (
            this[key].ValueKind != JsonValueKind.Array
            || step * this[key].GetArrayLength() is var span && (span < Quarter.Length || span > Duration.FromDays(MostDays))
        )
        {
            throw Bad($"Give '{key}' as a list that covers from 15 minutes to {MostDays} days");
        }

        double[] values =
        [
            .. this[key]
                .EnumerateArray()
                .Select(item => NumberIn(item, least, most) ?? throw Bad($"Give '{key}' as numbers from {least} to {most}")),
        ];
        return new(start.Value.ToInstant(), step, values);
    }

    private JsonElement this[string key] => _root.TryGetProperty(key, out var value) ? value : default;

    private static double? NumberIn(JsonElement item, double least, double most) =>
        item.ValueKind == JsonValueKind.Number && item.TryGetDouble(out var number) && number >= least && number <= most ? number : null;
}
