namespace EdgeController.Series.Cells;

/// <summary>The spellings of a time of day, with its offset or the end of its range.</summary>
internal static class ClockText
{
    private const int LargestOffsetMinutes = 18 * 60;

    private static readonly string[] Mornings = ["AM", "a.m.", "a. m.", "오전", "午前", "上午"];
    private static readonly string[] Afternoons = ["PM", "p.m.", "p. m.", "오후", "午後", "下午"];

    /// <param name="dashBeginsRange">Whether 04:00-05:00 is a range, or a time with its offset.</param>
    public static Clock? Parse(ReadOnlySpan<char> text, bool dashBeginsRange = false)
    {
        var at = new Cursor(text);
        if (Time(ref at, out var hasMinutes) is not { } clock)
            return null;
        if (at.IsAtEnd)
            return clock;

        var beforeZone = at;
        if (hasMinutes && !(dashBeginsRange && at.Next == '-'))
        {
            clock = clock with { OffsetMinutes = Offset(ref at) };
            at = clock.OffsetMinutes is null ? beforeZone : at;
        }

        at.SkipSpaces();
        if (at.SkipBrackets() || at.SkipWord("Uhr") || SkipZoneName(ref at))
            at.SkipSpaces();
        return at.IsAtEnd ? clock
            : SkipRangeMark(ref at) && !at.IsAtEnd ? clock with { IsRange = true }
            : null;
    }

    public static bool SkipRangeMark(ref Cursor at)
    {
        var isRange = at.SkipOneOf("-–~～/") || at.SkipWholeWord("to") || at.SkipWholeWord("bis");
        at.SkipSpaces();
        return isRange;
    }

    /// <summary>Z, +02:00, -0500, UTC+1, or a name that has one meaning only.</summary>
    public static short? Offset(ref Cursor at)
    {
        at.SkipSpaces();
        var minutes = at.Letters() switch
        {
            "" => (int?)null,
            "Z" or "z" or "UTC" or "utc" or "GMT" or "gmt" => 0,
            "CET" or "MEZ" or "BST" => 60,
            "CEST" or "MESZ" or "EET" => 120,
            "EEST" => 180,
            "KST" or "JST" => 540,
            "AEST" => 600,
            "AEDT" => 660,
            "EDT" => -240,
            "EST" => -300,
            "MDT" => -360,
            "MST" or "PDT" => -420,
            "PST" => -480,
            _ => int.MaxValue,
        };
        if (minutes is null or 0 && SignedMinutes(ref at, needsTwoDigits: minutes is null) is { } signed)
            minutes = signed;
        return minutes is >= -LargestOffsetMinutes and <= LargestOffsetMinutes ? (short)minutes : null;
    }

    /// <summary>A name such as CST has several meanings. The stamp is then one of a local clock, unless it also has an offset.</summary>
    private static bool SkipZoneName(ref Cursor at)
    {
        var after = at;
        var isName = after.Letters() is [_, _, .., 'T'] name && !name.ContainsAnyExceptInRange('A', 'Z');
        at = isName ? after : at;
        return isName;
    }

    private static int? SignedMinutes(ref Cursor at, bool needsTwoDigits)
    {
        var after = at;
        var sign = after.Next == '+' ? 1 : -1;
        var digits = after.SkipOneOf("+-−") ? after.Digits(out var number) : (int)(number = 0);
        if (digits is not (2 or 4) && (digits != 1 || needsTwoDigits))
            return null;
        var hours = digits == 4 ? number / 100 : number;
        var minutes = digits == 4 ? number % 100 : 0;

        // A number with seconds is the end of a range.
        if ((digits != 4 && after.Skip(':') && after.Digits(out minutes) != 2) || after.Next == ':')
            return null;
        at = after;
        return sign * (int)(60 * hours + minutes);
    }

    private static Clock? Time(ref Cursor at, out bool hasMinutes)
    {
        var half = at.IsAtDigit ? null : Half(ref at);
        at.SkipSpaces();
        var digits = at.Digits(out var number);
        var (hour, minute, second) = digits switch
        {
            4 => (number / 100, number % 100, 0L),
            6 => (number / 10_000, number / 100 % 100, number % 100),
            _ => (number, 0, 0),
        };

        // German meters call the two hours of the autumn's change 2A and 2B.
        if (at.Rest is ['A' or 'B', ':', ..])
            at.Skip(at.Next);
        hasMinutes = digits > 2 || Part(ref at, ":.h시時时", out minute);
        if (digits is not (1 or 2 or 4 or 6))
            return null;

        var hasFraction = false;
        if (hasMinutes && (digits == 6 || (digits <= 2 && Part(ref at, ":.분分", out second))) && at.SkipOneOf(".,"))
            hasFraction = at.Digits(out var fraction) > 0 && fraction > 0;
        if (!at.IsAtEnd)
        {
            at.SkipOneOf("시時时분分초秒h");
            half ??= Half(ref at);
        }

        hour = half is { } addedHours ? hour % 12 + addedHours : hour;
        return hour <= 24 && minute < 60 && second < 60
            ? new Clock((int)(3600 * hour + 60 * minute + second), HasFraction: hasFraction)
            : null;
    }

    /// <summary>Minutes or seconds, after their mark.</summary>
    private static bool Part(ref Cursor at, string marks, out long number)
    {
        var after = at;
        var isWord = !char.IsAscii(after.Next);
        number = 0;
        if (!after.SkipOneOf(marks))
            return false;
        if (isWord)
            after.SkipSpaces();
        var digits = after.Digits(out var found);
        if (digits != 2 && !(digits == 1 && (isWord || at.Next == ':')))
            return false;
        at = after;
        number = found;
        return true;
    }

    /// <returns>The hours that this half of the day adds; null if none is named.</returns>
    private static int? Half(ref Cursor at)
    {
        var after = at;
        after.SkipSpaces();
        if (!char.IsLetter(after.Next) || after.Next == 'Z')
            return null;
        for (var i = 0; i < Mornings.Length; i++)
        {
            var isMorning = after.SkipWord(Mornings[i]);
            if (isMorning || after.SkipWord(Afternoons[i]))
            {
                at = after;
                return isMorning ? 0 : 12;
            }
        }

        return null;
    }
}
