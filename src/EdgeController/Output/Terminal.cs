using System.Text.Json;
using EdgeController.Text;

namespace EdgeController.Output;

/// <summary>Where a command's words go. With <c>--json</c>, standard output carries exactly one object.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsJson)
{
    public bool IsInteractive =>
        !IsJson
        && Output == Console.Out
        && !Console.IsOutputRedirected
        && Environment.GetEnvironmentVariable("TERM") is not (null or "dumb");

    public void Progress(string line) => Tell(UserText.Printable(line));

    /// <summary>A result that comes as it happens, and so cannot be part of the one JSON object.</summary>
    public void Live(string line) => (IsJson ? Error : Output).WriteLine(UserText.Printable(line));

    public void Warn(IEnumerable<Diagnostic> warnings)
    {
        foreach (var warning in warnings)
            Tell($"warning: {warning}");
    }

    public void Complain(IEnumerable<Diagnostic> errors)
    {
        foreach (var error in errors)
            Tell($"error: {error}");
    }

    public int Refuse(int exitStatus, IReadOnlyList<Diagnostic> errors)
    {
        Complain(errors);
        Result(
            json =>
            {
                json.WriteDiagnostics("errors", errors);
                json.WriteDiagnostics("warnings", []);
            },
            () => []
        );
        return exitStatus;
    }

    /// <param name="writeMembers">Writes the members of the JSON object.</param>
    public void Result(Action<Utf8JsonWriter> writeMembers, Func<IEnumerable<string>> lines)
    {
        if (!IsJson)
        {
            foreach (var line in lines())
                Output.WriteLine(UserText.Printable(line));
            return;
        }

        Output.WriteLine(JsonWriting.Document(writeMembers));
    }

    private void Tell(string line)
    {
        try
        {
            Error.WriteLine(line);
        }
        catch (IOException)
        {
            // A terminal that has been closed must not cut short a safe stop, or the record of a test.
        }
    }
}
