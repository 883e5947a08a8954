namespace EdgeController.Text;

/// <summary>Something wrong in a user's file: where, what, and what to do.</summary>
/// <param name="Line">From 1; 0 for the file as a whole.</param>
public sealed record Diagnostic(string File, int Line, string Message, string Remedy)
{
    public override string ToString() =>
        UserText.Printable($"{File}{(Line > 0 ? $":{Line}" : "")}: {Message}. {Remedy}{(Remedy.EndsWith('?') ? "" : ".")}");
}

/// <summary>Collects every finding, so that the user can mend them all in one go.</summary>
public sealed class Findings
{
    private readonly List<Diagnostic> _errors = [];
    private readonly List<Diagnostic> _warnings = [];

    public IReadOnlyList<Diagnostic> Errors => InOrder(_errors);

    public IReadOnlyList<Diagnostic> Warnings => InOrder(_warnings);

    public int ErrorCount => _errors.Count;

    public void Error(Diagnostic error) => _errors.Add(error);

    public void Warn(Diagnostic warning) => _warnings.Add(warning);

    public void ThrowOnError()
    {
        if (_errors.Count > 0)
            throw new InputException(Errors);
    }

    private static Diagnostic[] InOrder(List<Diagnostic> found) =>
        [.. found.Distinct().GroupBy(d => d.File).SelectMany(file => file.OrderBy(d => d.Line))];
}

/// <summary>Input that cannot be used. It is shown as its diagnostics, never as a stack trace.</summary>
public sealed class InputException(IReadOnlyList<Diagnostic> errors) : Exception(string.Join('\n', errors))
{
    public InputException(string file, int line, string message, string remedy)
        : this([new Diagnostic(file, line, message, remedy)]) { }

    public IReadOnlyList<Diagnostic> Errors => errors;
}
