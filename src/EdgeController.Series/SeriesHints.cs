using NodaTime;

namespace EdgeController.Series;

public enum DateOrder
{
    DayFirst,
    MonthFirst,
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

    /// <summary>Only the rows in which some cell begins with this.</summary>
    public string? Where { get; init; }
}
