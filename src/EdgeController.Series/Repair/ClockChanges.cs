using NodaTime;

namespace EdgeController.Series.Repair;

/// <summary>
/// Finds the hour that a local clock skips or repeats, from the rows themselves: files label it in too many ways to map each stamp alone.
/// A zone says where that may happen; without one, it may on the Sunday nights on which clocks are changed anywhere.
/// </summary>
internal sealed class ClockChanges(DateTimeZone? zone, long stepS, Account account)
{
    private const int HourS = 3600;

    private readonly int _rowsPerHour = HourS % stepS == 0 ? (int)(HourS / stepS) : 0;

    /// <summary>The clock went forward just after a full hour, so that row ended a step.</summary>
    public bool ShowsEndStamps { get; private set; }

    public List<Sample> ToTrueTime(List<Sample> local)
    {
        var (result, offsetS) = (new List<Sample>(local.Count), OffsetAt(local[0].AtS));
        bool? beginsInSummer = null;
        void Take(IEnumerable<Sample> samples) => result.AddRange(samples.Select(sample => sample with { AtS = sample.AtS - offsetS }));
        for (var i = 0; i < local.Count; i++)
        {
            var (sample, sinceS) = (local[i], i == 0 ? stepS : local[i].AtS - local[i - 1].AtS);
            if (sinceS == stepS + HourS && MayChange(sample.AtS, forward: true))
            {
                (offsetS, ShowsEndStamps) = (offsetS + HourS, ShowsEndStamps || (_rowsPerHour > 1 && local[i - 1].AtS % HourS == 0));
                account.Repaired("The clock went forward an hour", sample.Line);
            }
            else if (sinceS > 24 * HourS && zone is not null)
            {
                offsetS = OffsetAt(sample.AtS);
            }

            if (IsBlankHour(local, i))
            {
                (offsetS, i) = (offsetS + HourS, i + _rowsPerHour - 1);
                account.Repaired("The blank hour that the clock skipped was left out", sample.Line);
            }
            else if (DoubledHour(local, i) is { } twice)
            {
                Take(twice.Select(pair => pair.First()));
                (offsetS, i) = (offsetS - HourS, i + 2 * _rowsPerHour - 1);
                Take(twice.Select(pair => pair.Last()));
                account.Repaired("The clock went back, and both of its hours were kept", sample.Line);
            }
            else
            {
                result.Add(sample with { AtS = sample.AtS - offsetS });
            }

            beginsInSummer ??= offsetS == 0 ? null : offsetS < 0;
        }

        // A file that begins in summer would otherwise have its whole winter an hour late.
        return zone is null && beginsInSummer == true ? result.ConvertAll(sample => sample with { AtS = sample.AtS - HourS }) : result;
    }

    private long OffsetAt(long localS) => zone?.AtLeniently(Instant.FromUnixTimeSeconds(localS).InUtc().LocalDateTime).Offset.Seconds ?? 0;

    private bool MayChange(long localS, bool forward)
    {
        var time = DateTime.UnixEpoch.AddSeconds(localS);
        if (_rowsPerHour == 0 || time.Hour is > 4 and < 23)
            return false;
        return zone is not null
            ? OffsetAt(localS + 2 * HourS) - OffsetAt(localS - 2 * HourS) == (forward ? HourS : -HourS)
            : time is { DayOfWeek: DayOfWeek.Sunday, Hour: <= 4 }
                && (forward ? time is { Month: 3 or 9 } or { Month: 4 or 10, Day: <= 7 } : time.Month is 3 or 4 or 10 or 11);
    }

    private bool IsBlankHour(List<Sample> local, int i) =>
        local[i].IsBlank
        && i > 0
        && i + _rowsPerHour < local.Count
        && !local[i - 1].IsBlank
        && !local[i + _rowsPerHour].IsBlank
        && MayChange(local[i].AtS, forward: true)
        && local.GetRange(i, _rowsPerHour).TrueForAll(sample => sample.IsBlank)
        && local[i + _rowsPerHour].AtS == local[i].AtS + HourS;

    /// <summary>The next hour has each of its stamps twice, one hour after the other or mixed, and the rows around it do not.</summary>
    private List<IGrouping<long, Sample>>? DoubledHour(List<Sample> local, int i)
    {
        var (end, fromS) = (i + 2 * _rowsPerHour, local[i].AtS);
        if (
            _rowsPerHour == 0
            || end > local.Count
            || local[end - 1].AtS >= fromS + HourS
            || (i > 1 && local[i - 1].AtS == local[i - 2].AtS)
            || !MayChange(fromS, forward: false)
        )
        {
            return null;
        }

        var pairs = local.GetRange(i, end - i).GroupBy(sample => sample.AtS).ToList();
        return pairs.TrueForAll(pair => pair.Count() == 2) ? pairs : null;
    }
}
