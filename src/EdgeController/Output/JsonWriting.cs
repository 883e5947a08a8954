using System.Text.Json;
using EdgeController.Text;

namespace EdgeController.Output;

internal static class JsonWriting
{
    public static void WriteObject(this Utf8JsonWriter json, string? name, Action writeMembers)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartObject();
        writeMembers();
        json.WriteEndObject();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
            json.WriteObject(null, () => writeMembers(item));
        json.WriteEndArray();
    }

    public static void WriteRounded(this Utf8JsonWriter json, string name, double? value, int digits)
    {
        if (value is { } number)
            json.WriteNumber(name, Math.Round(number, digits) + 0.0);
        else
            json.WriteNull(name);
    }

    public static void WriteDiagnostics(this Utf8JsonWriter json, string name, IEnumerable<Diagnostic> diagnostics) => json.WriteObjects(name, diagnostics, diagnostic =>
    {
        json.WriteString("file", diagnostic.File);
        json.WriteNumber("line", diagnostic.Line);
        json.WriteString("message", diagnostic.Message);
        json.WriteString("remedy", diagnostic.Remedy);
    });
}
