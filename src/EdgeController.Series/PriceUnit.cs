using System.Text.RegularExpressions;
using EdgeController.Series.Cells;

namespace EdgeController.Series;

/// <summary>Money for an amount of energy, such as ct/kWh or EUR/MWh.</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Currency">Its code, where the text leaves no doubt.</param>
/// <param name="IsInHundredths">Cents, pence, öre and the like.</param>
internal sealed partial record PriceUnit(string Text, string? Currency, bool IsInHundredths, bool IsPerMwh)
{
    private const string Hundredths = @"(euro?[- ]?|€\s?)?(cents?|ct|c)|cts|c€|¢|pence|p|gbp[xp]|[öøo]re|snt|gr|rp|rappen";
    private const string Codes =
        "EUR|USD|GBP|CHF|DKK|SEK|NOK|ISK|KRW|AUD|CAD|NZD|PLN|CZK|HUF|RON|BGN|JPY|CNY|TWD|INR|RUB|UAH|TRY|ZAR|BRL|MXN";
    private const string Signs = "euros?|dollars?|won|yen|kr|zł|kč|руб";

    /// <returns>Null if the text names no price.</returns>
    public static PriceUnit? In(string text)
    {
        if (Pattern().Match(Names.Narrowed(text)) is not { Success: true, Groups: var groups } match)
            return null;
        var money = groups["money"].Value.ToUpperInvariant();
        var currency = money switch
        {
            _ when groups["code"].Success => money,
            "€" or "EURO" or "EUROS" => "EUR",
            "£" => "GBP",
            "₩" or "원" or "WON" => "KRW",
            _ => null,
        };
        return new(match.Value, currency, groups["hundredths"].Success, groups["per"].Value is ['M' or 'm', ..]);
    }

    public static bool IsCode(string currency) => Codes.Split('|').Contains(currency);

    public static bool NamesHundredths(string currency) => OnlyHundredths().IsMatch(currency);

    public bool IsLike(PriceUnit other) => (IsInHundredths, IsPerMwh) == (other.IsInHundredths, other.IsPerMwh);

    [GeneratedRegex(
        $@"(?<money>(?<![a-zà-ÿ])((?<code>{Codes})|(?<hundredths>{Hundredths})|"
            + $@"{Signs})|[€$£¥₩원円元])\.?[\s_]*(/|per|pro|je|_)[\s_]*(?<per>[kM] ?Wh)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();

    [GeneratedRegex($"^({Hundredths})$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex OnlyHundredths();
}
