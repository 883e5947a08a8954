using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using EdgeController.Text;

namespace EdgeController.Output;

internal static class JsonWriting
{
    public static string Document(Action<Utf8JsonWriter> writeMembers)
    {
        using var buffer = new MemoryStream();
        using (
            var json = new Utf8JsonWriter(
                buffer,
                new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
        {
            json.WriteObject(null, () => writeMembers(json));
        }

        return Encoding.UTF8.GetString(buffer.ToArray());
    }

    /// <summary>On one line, for the network.</summary>
    public static void Compact(IBufferWriter<byte> into, Action<Utf8JsonWriter> writeMembers)
    {
        using var json = new Utf8JsonWriter(into, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteObject(null, () => writeMembers(json));
    }

    public static byte[] Compact(Action<Utf8JsonWriter> writeMembers)
    {
        var buffer = new ArrayBufferWriter<byte>();
        Compact(buffer, writeMembers);
        return buffer.WrittenSpan.ToArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
            json.WriteStringValue(item);
        json.WriteEndArray();
    }

    /// <param name="digits">Null for all.</param>
    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double> values, int? digits = null)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            if (double.IsFinite(value))
                json.WriteNumberValue((digits is { } count ? Math.Round(value, count) : value) + 0.0);
            else
                json.WriteNullValue();
        }

        json.WriteEndArray();
    }

    public static void WriteOptional<T>(this Utf8JsonWriter json, string name, T? value, Action<T> writeMembers)
        where T : class
    {
        if (value is null)
            json.WriteNull(name);
        else
            json.WriteObject(name, () => writeMembers(value));
    }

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
        if (value is { } number && double.IsFinite(number))
            json.WriteNumber(name, Math.Round(number, digits) + 0.0);
        else
            json.WriteNull(name);
    }

    public static void WriteDiagnostics(this Utf8JsonWriter json, string name, IEnumerable<Diagnostic> diagnostics) =>
        json.WriteObjects(name, diagnostics, diagnostic =>
        {
            json.WriteString("file", diagnostic.File);
            json.WriteNumber("line", diagnostic.Line);
            json.WriteString("message", diagnostic.Message);
            json.WriteString("remedy", diagnostic.Remedy);
        });
}
