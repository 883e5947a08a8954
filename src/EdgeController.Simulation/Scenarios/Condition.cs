using System.Globalization;
using System.Text.RegularExpressions;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Simulation.Scenarios;

/// <summary>A statement such as <c>bus_v in 370..390</c>, <c>state is running</c> or <c>log has is lost</c>.</summary>
internal abstract partial record Condition
{
    private const string Forms =
        "Write 'SIGNAL is WORD', 'SIGNAL is not WORD', 'SIGNAL < N', 'SIGNAL > N', 'SIGNAL in A..B' or 'log has TEXT'";

    /// <param name="from">Lines of the log before this do not count.</param>
    public abstract bool Holds(SitePlant plant, IGateway gateway, TimeSpan from);

    public abstract string Found(SitePlant plant, IGateway gateway);

    /// <returns>Null after reporting.</returns>
    public static Condition? Read(Field field, Signal[] signals)
    {
        Condition? Reject(string problem, string remedy)
        {
            field.Error(problem, remedy);
            return null;
        }

        if (field.Text() is not { } text)
            return null;
        if (text.StartsWith("log has ", StringComparison.OrdinalIgnoreCase))
            return new Logged(text["log has ".Length..]);
        if (Statement().Match(text) is not { Success: true, Groups: [_, { Value: var name }, { Value: var verb }, { Value: var operand }] })
            return Reject($"{UserText.Quote(text)} is no condition", Forms);
        if (Array.Find(signals, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is not { } signal)
            return Reject($"There is no signal {UserText.Quote(name)}", UserText.Suggest(name, [.. signals.Select(known => known.Name)]));

        var numbers = Array.ConvertAll(operand.Split(".."), part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN
        );
        var word = Array.FindIndex(signal.Words ?? [], known => known.Equals(operand, StringComparison.OrdinalIgnoreCase));
        return (verb.Trim().ToLowerInvariant(), signal.Words, numbers) switch
        {
            ("is" or "is not", not null, _) when word >= 0 => new InRange(signal, word, word, IsNegated: verb.Trim().Length > 2),
            (_, { } words, _) => Reject($"{signal.Name} is a word, compared with 'is' or 'is not'", UserText.Suggest(operand, words)),
            ("<", _, [var most]) when double.IsFinite(most) => new InRange(signal, most, double.MaxValue, IsNegated: true),
            (">", _, [var least]) when double.IsFinite(least) => new InRange(signal, double.MinValue, least, IsNegated: true),
            ("in", _, [var least, var most]) when least <= most => new InRange(signal, least, most, IsNegated: false),
            _ => Reject($"{signal.Name} is a number", "Compare it with '< N', '> N' or 'in LOW..HIGH'"),
        };
    }

    [GeneratedRegex(@"^(.{1,100}?)( is not | is | in | ?< ?| ?> ?)(\S{1,60})$", RegexOptions.IgnoreCase)]
    private static partial Regex Statement();

    private sealed record InRange(Signal Signal, double Least, double Most, bool IsNegated) : Condition
    {
        public override bool Holds(SitePlant plant, IGateway gateway, TimeSpan from) =>
            Signal.Read(plant, gateway) is var value && (value >= Least && value <= Most) != IsNegated;

        public override string Found(SitePlant plant, IGateway gateway) => $"{Signal.Name} is {Signal.Show(Signal.Read(plant, gateway))}";
    }

    private sealed record Logged(string Text) : Condition
    {
        public override bool Holds(SitePlant plant, IGateway gateway, TimeSpan from) =>
            gateway.Log.Any(entry => entry.At >= from && entry.Line.Contains(Text, StringComparison.OrdinalIgnoreCase));

        public override string Found(SitePlant plant, IGateway gateway) =>
            gateway.Log is [.., var last] ? $"the log ends with '{last.Line}'" : "the log is empty";
    }
}
