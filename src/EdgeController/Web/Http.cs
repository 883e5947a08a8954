using System.Buffers;
using System.Globalization;
using System.Text.Json;
using EdgeController.Output;
using EdgeController.Runtime.Operators;
using Microsoft.AspNetCore.Http;

namespace EdgeController.Web;

/// <summary>Ends a request with a status and a sentence.</summary>
internal sealed class HttpRefusal(int status, string message) : Exception(message)
{
    public int Status => status;
}

internal sealed record Route(string Method, string Path, Access Access, Func<HttpContext, Task> Serve);

internal static class Http
{
    public static HttpRefusal Bad(string message) => new(StatusCodes.Status400BadRequest, message);

    public static async Task SendJsonAsync(
        this HttpContext context,
        Action<Utf8JsonWriter> writeMembers,
        int status = StatusCodes.Status200OK
    )
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, "application/json");
        JsonWriting.Compact(context.Response.BodyWriter, writeMembers);
        await context.Response.BodyWriter.FlushAsync(context.RequestAborted);
    }

    public static Task SendAsync(this HttpContext context, CommandResult result) =>
        context.SendJsonAsync(
            json => Write(json, result),
            result.Verdict switch
            {
                Verdict.Done => StatusCodes.Status200OK,
                Verdict.BadInput => StatusCodes.Status400BadRequest,
                _ => StatusCodes.Status409Conflict,
            }
        );

    public static void Write(Utf8JsonWriter json, CommandResult result)
    {
        json.WriteBoolean("ok", result.Verdict == Verdict.Done);
        json.WriteString("message", result.Message);
    }

    /// <summary>The server bounds its size and the time that it may take.</summary>
    public static async Task<byte[]> ReadBodyAsync(this HttpContext context)
    {
        var reader = context.Request.BodyReader;
        var read = await reader.ReadAtLeastAsync(OperatorCommand.MostBytes + 1, context.RequestAborted);
        var body = read.Buffer.ToArray();
        reader.AdvanceTo(read.Buffer.End);
        return body;
    }

    public static int Count(this HttpContext context, string key, int usual, int most) =>
        context.Request.Query[key] is not [.., var text] ? usual
        : int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= 1 && count <= most ? count
        : throw Bad($"Give '{key}' from 1 to {most}");
}
