using EdgeController.Simulation.Scenarios;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Simulation.Soak;

/// <summary>Cuts a failing script down to the few rows that make it fail in the same way.</summary>
internal sealed class Shrinker
{
    private const double AftermathS = 20;
    private const double WarmUpS = 30;
    private static readonly double[] LeadTimesS = [30, 60, 120, 240, 480, 960];

    private readonly string _name;
    private readonly Failure _failure;
    private SoakScript _script;
    private double _failsAtS;

    private Shrinker(SoakScript script, Failure failure, string name)
    {
        _script = script;
        _failure = failure;
        _name = name;
        _failsAtS = failure.At.TotalSeconds;
    }

    public static Scenario Shrink(SoakScript script, Failure failure, string name)
    {
        var shrinker = new Shrinker(script with { Title = $"{script.Title}, shrunk" }, failure, name);
        shrinker.CutEnd();
        shrinker.CutStart();
        shrinker.DropRows();
        shrinker.CutStart();
        return shrinker._script.ToScenario(name);
    }

    private static string KeyOf(ScriptRow row) => row.Text[..row.Text.IndexOf(':', StringComparison.Ordinal)];

    private void CutEnd()
    {
        // An expectation is kept only if it is the one that failed, which it did at the end of its span.
        var endS = Math.Min(Math.Ceiling(_failsAtS + AftermathS), _script.Duration.TotalSeconds);
        _script = _script with
        {
            Duration = TimeSpan.FromSeconds(endS),
            Timeline = [.. _script.Timeline.Where(row => row.AtS < endS).OrderBy(row => row.AtS)],
            Expectations = [.. _script.Expectations.Where(row => _failure.Line > 0 && row.AtS < _failsAtS).TakeLast(1)],
        };
    }

    /// <summary>What came before is replaced by the demand that it left behind.</summary>
    private void CutStart()
    {
        foreach (var leadS in LeadTimesS)
        {
            var cutS = Math.Floor(_failsAtS - leadS - WarmUpS);
            if (cutS <= 0)
                return;

            var standing = _script
                .Timeline.Where(row => row.AtS < cutS && KeyOf(row) is not ("fault" or "do"))
                .GroupBy(KeyOf)
                .Select(rows => rows.Last() with { AtS = 0 });
            ScriptRow[] Moved(IEnumerable<ScriptRow> rows) =>
                [.. rows.Where(row => row.AtS >= cutS).Select(row => row with { AtS = row.AtS - cutS })];

            var candidate = _script with
            {
                Duration = _script.Duration - TimeSpan.FromSeconds(cutS),
                Timeline = [.. standing, .. Moved(_script.Timeline)],
                Expectations = Moved(_script.Expectations),
            };
            if (TryAdopt(candidate))
                return;
        }
    }

    // Halves first, then quarters, down to single rows.
    private void DropRows()
    {
        for (var count = Math.Max(1, _script.Timeline.Count / 2); count > 0; count /= 2)
        {
            for (var first = 0; first < _script.Timeline.Count;)
            {
                var rows = _script.Timeline;
                first += TryAdopt(_script with { Timeline = [.. rows.Take(first), .. rows.Skip(first + count)] }) ? 0 : count;
            }
        }
    }

    private bool TryAdopt(SoakScript candidate)
    {
        var failures = VirtualRun.Of(candidate.ToScenario(_name), isTraced: false).Failures;
        if (failures is not [var first, ..] || (_failure.Line > 0 ? first.Line == 0 : first.Expected != _failure.Expected))
            return false;

        _script = candidate;
        _failsAtS = first.At.TotalSeconds;
        CutEnd();
        return true;
    }
}
