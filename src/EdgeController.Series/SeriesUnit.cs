using System.Text.RegularExpressions;

namespace EdgeController.Series;

/// <summary>Mean power, or the energy of one step.</summary>
public enum SeriesUnit
{
    W,
    KW,
    Wh,
    KWh,
}

internal static partial class SeriesUnits
{
    /// <summary>The unit that a heading such as <c>Load (kWh)</c> or <c>pv_kw</c> ends in.</summary>
    public static SeriesUnit? InHeading(string heading) =>
        TrailingUnit().Match(heading) is { Success: true } match ? Enum.Parse<SeriesUnit>(match.Groups[1].Value, ignoreCase: true) : null;

    public static double WattsPerUnit(this SeriesUnit unit, double stepHours) =>
        (unit is SeriesUnit.KW or SeriesUnit.KWh ? 1000 : 1) / (unit is SeriesUnit.Wh or SeriesUnit.KWh ? stepHours : 1);

    [GeneratedRegex(@"[\s_(\[/](k?Wh?)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex TrailingUnit();
}
