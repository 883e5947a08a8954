using System.Text;
using NodaTime;

namespace EdgeController.Series;

public enum DateOrder
{
    DayFirst,
    MonthFirst,

    /// <summary>For a year of two digits, as in 25.06.14.</summary>
    YearFirst,
}

public enum StampPlace
{
    Start,
    End,
}

public enum DecimalMark
{
    Point,
    Comma,
}

public enum ValueKind
{
    /// <summary>Each value belongs to its own step.</summary>
    Interval,
    Counter,
}

public enum BlankMeaning
{
    Zero,
    Missing,
}

/// <summary>What a user says of a file. Whatever is null is worked out from the file, or else asked for.</summary>
public sealed record SeriesHints
{
    public SeriesUnit? Unit { get; init; }

    /// <summary>The unit was meant for another file, so this one's own comes first.</summary>
    public bool UnitIsFallback { get; init; }

    /// <summary>Of stamps that carry no offset.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>Where neither <see cref="Zone"/> nor the file names one. Null for UTC.</summary>
    public DateTimeZone? UsualZone { get; init; }

    public DateOrder? Dates { get; init; }

    public StampPlace? Stamps { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public ValueKind? Kind { get; init; }

    public BlankMeaning? Blanks { get; init; }

    /// <summary>Leave what the file lacks as NaN, in place of filling it.</summary>
    public bool KeepsGaps { get; init; }

    /// <summary>Only the rows in which some cell is this, or failing that begins with it. <c>HEADING=TEXT</c> names the cell.</summary>
    public string? Where { get; init; }

    /// <summary>Further conditions like <see cref="Where"/>, which must all hold.</summary>
    internal IReadOnlyList<string>? AlsoWhere { get; init; }

    /// <summary>Of a text file that has no byte-order mark.</summary>
    internal Encoding? Encoding { get; init; }

    internal IReadOnlyList<string> Filters => [.. new[] { Where }.OfType<string>(), .. AlsoWhere ?? []];
}
