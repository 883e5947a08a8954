using System.Globalization;

namespace EdgeController.Text.Yaml;

/// <summary>Days, months and times of day as people write them in a file: <c>mon-fri</c>, <c>[nov-feb, jul]</c>, <c>09:30</c>.</summary>
public static class CalendarWords
{
    public static IReadOnlyList<string> DaysAndHoliday { get; } =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday", "holiday"];

    public static IReadOnlyList<string> Months { get; } = DateTimeFormatInfo.InvariantInfo.MonthNames[..12];

    /// <returns>From 0 for Monday; 7 is a holiday.</returns>
    public static IEnumerable<int> ReadDays(Field field, bool withHoliday) =>
        ReadSpans(field, [.. DaysAndHoliday.Take(withHoliday ? 8 : 7)], cycle: 7, "a day or a span of days", "mon-fri, or [sat, sun]");

    /// <returns>From 1 for January.</returns>
    public static IEnumerable<int> ReadMonths(Field field) =>
        ReadSpans(field, [.. Months], cycle: 12, "a month or a span of months", "nov-feb, or [mar, oct]").Select(index => index + 1);

    public static TimeSpan? ParseTime(string text) =>
        text == "24:00" ? TimeSpan.FromDays(1)
        : TimeSpan.TryParseExact(text, @"h\:mm", CultureInfo.InvariantCulture, out var time) ? time
        : null;

    private static List<int> ReadSpans(Field field, string[] names, int cycle, string kind, string example)
    {
        var found = new List<int>();
        foreach (var part in field.List().SelectMany(item => (item.Text() ?? "").Split(',', StringSplitOptions.TrimEntries)))
        {
            int[] ends =
            [
                .. part.Split('-', StringSplitOptions.TrimEntries)
                    .Select(word =>
                        Array.FindIndex(names, name => word.Length >= 3 && name.StartsWith(word, StringComparison.OrdinalIgnoreCase))
                    ),
            ];
            if (ends is [>= 0 and var only])
                found.Add(only);
            else if (ends is [>= 0 and var first, >= 0 and var last] && Math.Max(first, last) < cycle)
                found.AddRange(Enumerable.Range(first, (last - first + cycle) % cycle + 1).Select(index => index % cycle));
            else
                field.Error($"{UserText.Quote(part)} is not {kind}", $"Write it like {example}");
        }

        return [.. found.Distinct()];
    }
}
