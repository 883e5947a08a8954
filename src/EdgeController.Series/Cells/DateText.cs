namespace EdgeController.Series.Cells;

/// <summary>The spellings of a date.</summary>
internal static class DateText
{
    private const string Marks = "-/.";

    // Digits that may as well be another number are a year only within these.
    private const int FirstUsualYear = 1970;
    private const int LastUsualYear = 2099;

    /// <summary>How each month's name begins in the languages of western and northern Europe, and in Russian.</summary>
    private static readonly string[][] MonthStarts =
    [
        ["jan", "jän", "ene", "gen", "янв"],
        ["feb", "fév", "fev", "фев"],
        ["mar", "mär", "mrz", "mrt", "maa", "мар"],
        ["apr", "avr", "abr", "апр"],
        ["may", "mai", "mei", "mag", "maj", "май", "мая"],
        ["jun", "juin", "giu", "июн"],
        ["jul", "juil", "lug", "июл"],
        ["aug", "aoû", "aou", "ago", "авг"],
        ["sep", "set", "сен"],
        ["oct", "okt", "ott", "out", "окт"],
        ["nov", "ноя"],
        ["dec", "dez", "déc", "dic", "des", "дек"],
    ];

    public static WrittenDate? Read(ref Cursor at)
    {
        if (at.IsAtDigit)
            return FromNumber(ref at);
        var start = at;
        if (FromMonthName(ref at) is { } date)
            return date;

        // Any other word before a date is its weekday, unless it announces a total.
        at = start;
        if (at.Letters() is not { Length: >= 2 } word || Words.IsTotal(word))
            return null;
        at.Skip('.');
        at.Skip(',');
        return !at.SkipSpaces() ? null
            : at.IsAtDigit ? FromNumber(ref at)
            : FromMonthName(ref at);
    }

    public static WrittenDate? Compact(ReadOnlySpan<char> text) => new Cursor(text).Digits(out var number) == 8 ? Compact(number) : null;

    private static WrittenDate? Compact(long number) =>
        (number / 10_000, number / 100 % 100, number % 100)
            is ( >= FirstUsualYear and <= LastUsualYear and var year, >= 1 and <= 12 and var month, >= 1 and <= 31 and var day)
            ? new WrittenDate((short)year, (byte)month, (byte)day)
            : null;

    private static WrittenDate? FromNumber(ref Cursor at) =>
        at.Digits(out var first) switch
        {
            4 => AfterYear(ref at, (short)first),
            1 or 2 => AfterShortNumber(ref at, (byte)first),
            8 when at.Next is 'T' or ':' or ' ' or '_' => Compact(first),
            _ => null,
        };

    /// <summary>2025-06-14, 2025. 6. 14. or 2025년 6월 14일; or a month alone.</summary>
    private static WrittenDate? AfterYear(ref Cursor at, short year)
    {
        var mark = at.Next;
        if (!at.SkipOneOf("-/.년年"))
            return null;
        at.SkipSpaces();
        var monthDigits = at.Digits(out var month);
        if (monthDigits == 0 && MonthOf(at.Letters()) is > 0 and var named)
            month = named;
        else if (monthDigits is not (1 or 2))
            return null;

        // 2025.06 may as well be a number.
        var hasMark = at.SkipOneOf("-/.월月");
        if (at.IsAtEnd)
            return mark != '.' && (monthDigits != 1 || hasMark) ? new WrittenDate(year, (byte)month, 1) : null;
        at.SkipSpaces();
        if (!hasMark || at.Digits(out var day) is not (1 or 2))
            return null;
        at.SkipOneOf(".일日");
        return new WrittenDate(year, (byte)month, (byte)day);
    }

    /// <summary>14.06.2025, 6/14/25, 14 Jun 2025 or 14JUN2025; a month alone as 06/2025; or without a year before a time.</summary>
    private static WrittenDate? AfterShortNumber(ref Cursor at, byte first)
    {
        var mark = at.Next;
        var hasMark = at.SkipOneOf(Marks);
        if (!hasMark)
            SkipOrdinalEnding(ref at);
        at.SkipSpaces();
        if (!at.IsAtDigit)
        {
            var month = MonthOf(at.Letters());
            at.Skip('.');
            at.SkipOneOf("-/,");
            return month > 0 && Year(ref at, out _) is { } named ? new WrittenDate(named, month, first) : null;
        }

        var digits = at.Digits(out var second);
        if (mark is '/' or '-' && digits == 4 && at.IsAtEnd && first is >= 1 and <= 12 && second is >= FirstUsualYear and <= LastUsualYear)
            return new WrittenDate((short)second, first, 1);
        if (
            !hasMark
            || digits is not (1 or 2)
            || !(at.SkipOneOf(Marks) || IsBeforeTime(at))
            || Year(ref at, out var isShort) is not { } year
        )
        {
            return null;
        }

        at.Skip('.');
        return new WrittenDate(year, first, (byte)second, mark == '.' ? DateForm.Dotted : DateForm.Open, isShort);
    }

    /// <summary>Jun 14, 2025; Jun 2025; or Jun 14 before a time.</summary>
    private static WrittenDate? FromMonthName(ref Cursor at)
    {
        var month = MonthOf(at.Letters());
        at.SkipOneOf(Marks);
        at.SkipSpaces();
        var digits = at.Digits(out var day);
        if (month > 0 && digits == 4 && at.IsAtEnd)
            return new WrittenDate((short)day, month, 1);
        if (month == 0 || digits is not (1 or 2))
            return null;
        at.Letters();
        at.SkipOneOf(",-/");
        return Year(ref at, out var isShort) is { } year && !isShort ? new WrittenDate(year, month, (byte)day) : null;
    }

    private static bool SkipOrdinalEnding(ref Cursor at) =>
        at.SkipWholeWord("st") || at.SkipWholeWord("nd") || at.SkipWholeWord("rd") || at.SkipWholeWord("th");

    private static bool IsBeforeTime(Cursor at) => at.SkipSpaces() && at.Digits(out _) is 1 or 2 && at.Next == ':';

    /// <returns>Zero if the time follows in its place, as in a simulation's typical year.</returns>
    private static short? Year(ref Cursor at, out bool isShort)
    {
        isShort = false;
        if (IsBeforeTime(at))
            return 0;
        at.SkipSpaces();
        var digits = at.Digits(out var year);
        isShort = digits == 2;
        return isShort ? (short)(WrittenDate.Century + year)
            : digits == 4 ? (short)year
            : null;
    }

    /// <returns>Zero if the word is no month.</returns>
    private static byte MonthOf(ReadOnlySpan<char> word)
    {
        for (var month = 0; month < MonthStarts.Length; month++)
        {
            foreach (var start in MonthStarts[month])
            {
                if (word.StartsWith(start, StringComparison.OrdinalIgnoreCase))
                    return (byte)(month + 1);
            }
        }

        return 0;
    }
}
