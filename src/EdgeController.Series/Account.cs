using EdgeController.Text;

namespace EdgeController.Series;

/// <summary>What the user is to be told of one reading of a file.</summary>
internal sealed class Account(string fileName)
{
    private readonly OrderedDictionary<string, (int Count, int FirstLine)> _repairs = [];

    public List<string> Understanding { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    public IReadOnlyList<string> Repairs =>
        [
            .. _repairs.Select(repair =>
                $"{repair.Key}: {(repair.Value.Count == 1 ? "at" : $"{repair.Value.Count} times, first at")} line {repair.Value.FirstLine}."
            ),
        ];

    public void Understood(string sentence) => Understanding.Add(sentence);

    public void Repaired(string what, int line, int count = 1) =>
        _repairs[what] = _repairs.TryGetValue(what, out var before) ? (before.Count + count, before.FirstLine) : (count, line);

    public void Warn(int line, string message, string remedy) => Warnings.Add(new(fileName, line, message, remedy));

    public InputException Fault(int line, string message, string remedy) => new(fileName, line, message, remedy);
}
