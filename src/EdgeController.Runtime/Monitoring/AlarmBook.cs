using NodaTime;

namespace EdgeController.Runtime.Monitoring;

/// <summary>Turns what is wrong from moment to moment into alarms with a beginning and an end. A flicker is neither.</summary>
/// <param name="changed">Given an alarm that is raised, or one that is cleared with its time.</param>
internal sealed class AlarmBook(Action<Alarm, Instant?> changed)
{
    private static readonly TimeSpan MustLast = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MustBeGone = TimeSpan.FromSeconds(2);

    private readonly Dictionary<(string, string), (Alarm Alarm, TimeSpan FirstAt, TimeSpan LastAt, bool IsRaised)> _known = [];

    /// <summary>The gravest first.</summary>
    public IReadOnlyList<Alarm> Active { get; private set; } = [];

    public void Update(IEnumerable<Alarm> found, TimeSpan now, Instant time)
    {
        foreach (var alarm in found)
        {
            var key = (alarm.Code, alarm.Subject);
            var (before, firstAt, _, wasRaised) = _known.GetValueOrDefault(key, (alarm with { Since = time }, now, now, false));
            var isRaised = wasRaised || alarm.Severity == Severity.Critical || now - firstAt >= MustLast;
            _known[key] = (alarm with { Since = before.Since }, firstAt, now, isRaised);
            if (isRaised && !wasRaised)
                changed(_known[key].Alarm, null);
        }

        foreach (
            var (key, gone) in _known.Where(entry => now - entry.Value.LastAt > (entry.Value.IsRaised ? MustBeGone : default)).ToList()
        )
        {
            _known.Remove(key);
            if (gone.IsRaised)
                changed(gone.Alarm, time);
        }

        Active =
        [
            .. _known
                .Values.Where(entry => entry.IsRaised)
                .Select(entry => entry.Alarm)
                .OrderByDescending(alarm => alarm.Severity)
                .ThenBy(alarm => alarm.Since),
        ];
    }
}
