using System.Text.RegularExpressions;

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
    public static string Symbol(this SeriesUnit unit) => unit.ToString().Replace('K', 'k');

    /// <summary>The unit that a text such as <c>kWh</c>, <c>Load (kWh)</c> or <c>pv_kw</c> ends in. A price per unit has none.</summary>
    internal static SeriesUnit? In(string text) =>
        !Price().IsMatch(text) && TrailingUnit().Match(text) is { Success: true } match
            ? Enum.Parse<SeriesUnit>(match.Groups[1].Value, ignoreCase: true)
            : null;

    internal static bool IsEnergy(this SeriesUnit unit) => unit >= SeriesUnit.Wh;

    internal static double WattsPerUnit(this SeriesUnit unit, double stepHours) =>
        Math.Pow(1000, (int)unit % 3) / (unit.IsEnergy() ? stepHours : 1);

    // Only a capital M: mW is not a unit of ours.
    [GeneratedRegex(@"(?:^|[\s_(\[/])((?:[kK]|M)?[wW][hH]?)[)\]]?$")]
    private static partial Regex TrailingUnit();

    [GeneratedRegex(
        @"(EUR|USD|GBP|CHF|[DSN][EKO]K|KRW|AUD|CAD|PLN|JPY|\bct|cents?|\bp|[€$£])\s*(/|_?per_?)\s*[kM]?Wh",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Price();
}
