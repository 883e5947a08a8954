using System.Text.RegularExpressions;
using EdgeController.Series.Cells;

namespace EdgeController.Series;

/// <summary>Mean power, or energy.</summary>
public enum SeriesUnit
{
    W,
    KW,
    MW,
    Wh,
    KWh,
    MWh,
}

public static partial class SeriesUnits
{
    // Only a capital M: mW is not a unit of ours.
    private const string Symbols =
        @"(?<prefix>[kK] ?|[кК㎾]|(?i:kilo[- ]?)|千|M ?|М|(?i:mega[- ]?)|兆)??(?:[wW](?i:atts?)?|"
        + @"[вВ][тТ]|瓦|(?<=㎾))(?<hours>[-·⋅*. ]?(?i:hours?|hrs?|hs?|ч|时|時))?";

    public static string Symbol(this SeriesUnit unit) => unit.ToString().Replace('K', 'k');

    /// <summary>The unit that a text such as <c>kWh</c>, <c>Load (kWh)</c> or <c>pv_kw</c> ends in. A price per unit has none.</summary>
    internal static SeriesUnit? In(string text) => PriceUnit.In(text) is null ? Of(TrailingUnit().Match(Names.Narrowed(text))) : null;

    /// <summary>The one unit that stands anywhere in a text, as in <c>Active energy Wh (A)</c>. A rating or a ratio has none.</summary>
    internal static SeriesUnit? Within(string text) =>
        PriceUnit.In(text) is null && InnerUnit().Matches(Names.Narrowed(text)).Select(Of).Distinct().ToList() is [var only] ? only : null;

    /// <summary>Of a text that is only a unit.</summary>
    internal static SeriesUnit? Named(ReadOnlySpan<char> text) => BareUnit().IsMatch(text) ? In(text.ToString()) : null;

    internal static bool IsEnergy(this SeriesUnit unit) => unit >= SeriesUnit.Wh;

    internal static double WattsPerUnit(this SeriesUnit unit, double stepHours) =>
        Math.Pow(1000, (int)unit % 3) / (unit.IsEnergy() ? stepHours : 1);

    private static SeriesUnit? Of(Match match)
    {
        if (!match.Success)
            return null;
        var thousands = match.Groups["prefix"].Value switch
        {
            "" => 0,
            ['M' or 'm' or 'М' or '兆', ..] => 2,
            _ => 1,
        };
        return (match.Groups["hours"].Success ? SeriesUnit.Wh : SeriesUnit.W) + thousands;
    }

    [GeneratedRegex(@"(?:^|[\s_(\[（/,:.]|(?<=\p{Lo})(?<![千兆万萬億亿천만]))" + Symbols + @"[)\]）]?$")]
    private static partial Regex TrailingUnit();

    [GeneratedRegex(@"(?:^|(?<=[(\[（])|(?<=[^0-9][\s_]))" + Symbols + @"(?=[)\]）]|[\s_,](?!\s*(/|per)))")]
    private static partial Regex InnerUnit();

    [GeneratedRegex("^" + Symbols + "$")]
    private static partial Regex BareUnit();
}
