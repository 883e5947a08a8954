using System.Text.Json;
using EdgeController.Commands;

namespace EdgeController.Tests.Support;

/// <summary>One command, run in this process.</summary>
internal sealed record Cli(int Status, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public static async Task<Cli> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        return new(await CommandLine.RunAsync(arguments, output, error), output.ToString(), error.ToString());
    }
}
