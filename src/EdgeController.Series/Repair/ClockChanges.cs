using EdgeController.Series.Cells;
using NodaTime;

namespace EdgeController.Series.Repair;

/// <summary>
/// Finds the hour that a local clock skips or repeats, from the rows themselves: files label it in too many ways to map each stamp alone.
/// A zone says where that may happen; without one, it may on the Sunday nights on which clocks are changed anywhere.
/// </summary>
/// <param name="hasNumberedSteps">The hour that a day lacks or has more is then its last, whenever the clock changed.</param>
internal sealed class ClockChanges(DateTimeZone? zone, long stepS, bool hasNumberedSteps, Account account)
{
    /// <summary>Most clocks are changed at about this time of night.</summary>
    private const int UsualChangeS = 2 * Seconds.Hour;

    private readonly int _rowsPerHour = Seconds.Hour % stepS == 0 ? (int)(Seconds.Hour / stepS) : 0;

    /// <summary>The clock went forward just after a full hour, so that row ended a step.</summary>
    public bool ShowsEndStamps { get; private set; }

    /// <summary>For stamps at odd times. Within the hour that comes twice, the second begins where the stamps go back.</summary>
    /// <param name="readings">In the order in which they were taken.</param>
    public static void MapEach(Readings readings, DateTimeZone zone)
    {
        var beforeS = long.MinValue;
        for (var i = 0; i < readings.Count; i++)
        {
            if (!readings[i].HasOffset)
            {
                var mapping = zone.MapLocal(LocalAt(readings.AtS(i)));
                var isSecondTime = mapping.Count == 2 && readings.AtS(i) - mapping.EarlyInterval.WallOffset.Seconds < beforeS;
                readings.Move(i, -(isSecondTime ? mapping.LateInterval : mapping.EarlyInterval).WallOffset.Seconds);
            }

            beforeS = readings.AtS(i);
        }
    }

    /// <param name="local">Sorted, so that the two rows of each stamp of a doubled hour are neighbours.</param>
    public void ToTrueTime(Readings local)
    {
        var offsetS = OffsetAt(local.AtS(0));
        var kept = 0;
        bool? beginsInSummer = null;

        // The list is rewritten behind the place that is read, so what lay before is remembered here.
        var before = local.First with { AtS = local.First.AtS - stepS, Kind = CellKind.Blank };
        var wasRepeat = false;
        void Keep(Reading reading) => local[kept++] = reading with { AtS = reading.AtS - offsetS };
        for (var i = 0; i < local.Count; i++)
        {
            var reading = local[i];
            var sinceS = reading.AtS - before.AtS;
            if (sinceS == stepS + Seconds.Hour && MayChange(reading.AtS, forward: true))
            {
                offsetS += Seconds.Hour;
                ShowsEndStamps |= _rowsPerHour > 1 && before.AtS % Seconds.Hour == 0;
                account.Repaired("The clock went forward an hour", reading.Line);
            }
            else if (sinceS > Seconds.Day && zone is not null)
            {
                offsetS = OffsetAt(reading.AtS);
            }

            if (reading.IsBlank && !before.IsBlank && IsBlankHour(local, i))
            {
                offsetS += Seconds.Hour;
                i += _rowsPerHour - 1;
                before = local[i];
                account.Repaired("The blank hour that the clock skipped was left out", reading.Line);
            }
            else if (!wasRepeat && IsDoubledHour(local, i))
            {
                Reading[] twice = [.. Enumerable.Range(i, 2 * _rowsPerHour).Select(index => local[index])];
                Array.ForEach([.. twice.Where((_, index) => index % 2 == 0)], Keep);
                offsetS -= Seconds.Hour;
                Array.ForEach([.. twice.Where((_, index) => index % 2 == 1)], Keep);
                i += twice.Length - 1;
                before = twice[^1];
                account.Repaired("The clock went back, and both of its hours were kept", reading.Line);
            }
            else
            {
                before = reading;
                Keep(reading);
            }

            wasRepeat = sinceS == 0;
            beginsInSummer ??= offsetS == 0 ? null : offsetS < 0;
        }

        // A file that begins in summer would otherwise have its whole winter an hour late.
        local.KeepFirst(kept);
        for (var i = 0; zone is null && beginsInSummer == true && i < kept; i++)
            local.Move(i, -Seconds.Hour);
    }

    private static LocalDateTime LocalAt(long localS) => Instant.FromUnixTimeSeconds(localS).InUtc().LocalDateTime;

    private long OffsetAt(long localS) => zone?.AtLeniently(LocalAt(localS)).Offset.Seconds ?? 0;

    private bool MayChange(long localS, bool forward)
    {
        var midnightS = (long)Math.Round((double)localS / Seconds.Day) * Seconds.Day;
        var endsNumberedDay = hasNumberedSteps && Math.Abs(localS - midnightS) <= Seconds.Hour;
        return MayChangeAt(localS, forward) || (endsNumberedDay && MayChangeAt(midnightS - Seconds.Day + UsualChangeS, forward));
    }

    private bool MayChangeAt(long localS, bool forward)
    {
        var time = DateTime.UnixEpoch.AddSeconds(localS);
        if (_rowsPerHour == 0 || time.Hour is > 4 and < 23)
            return false;
        return zone is not null
            ? OffsetAt(localS + 2 * Seconds.Hour) - OffsetAt(localS - 2 * Seconds.Hour) == (forward ? Seconds.Hour : -Seconds.Hour)
            : time is { DayOfWeek: DayOfWeek.Sunday, Hour: <= 4 }
                && (forward ? time is { Month: 3 or 9 } or { Month: 4 or 10, Day: <= 7 } : time.Month is 3 or 4 or 10 or 11);
    }

    private bool IsBlankHour(Readings local, int first)
    {
        var end = first + _rowsPerHour;
        return end < local.Count
            && !local[end].IsBlank
            && local.AtS(end) == local.AtS(first) + Seconds.Hour
            && MayChange(local.AtS(first), forward: true)
            && Enumerable.Range(first, _rowsPerHour).Select(local.KindOf).All(kind => kind == CellKind.Blank);
    }

    /// <summary>The next hour has each of its stamps twice.</summary>
    private bool IsDoubledHour(Readings local, int first)
    {
        var end = first + 2 * _rowsPerHour;
        if (_rowsPerHour == 0 || end > local.Count || local.SinceS(first + 1) != 0 || local.AtS(end - 1) >= local.AtS(first) + Seconds.Hour)
            return false;
        for (var i = first + 1; i < end; i++)
        {
            if (local.SinceS(i) == 0 != ((i - first) % 2 == 1))
                return false;
        }

        return MayChange(local.AtS(first), forward: false);
    }
}
