using System.Text.RegularExpressions;

namespace EdgeController.Series.Cells;

/// <summary>What the words of a heading or a row say, in the languages that exports come in.</summary>
internal static partial class Words
{
    // A word's bounds. An underscore ends a word, and so does a capital after a small letter.
    private const string Begin = @"(?:(?<!\p{L})|(?-i:(?<=\p{Ll})(?=\p{Lu})))";
    private const string End = @"(?:(?!\p{L})|(?-i:(?<=\p{Ll})(?=\p{Lu})))";

    public static bool IsTotal(ReadOnlySpan<char> text) => Total().IsMatch(text);

    [GeneratedRegex(
        Begin
            + "((sub|zwischen)?(totals?|totaal|totale|totalt|sum|summe|summa)|"
            + "gesamt|average|mean|mittelwert|min|max|minimum|maximum|итого|всего)"
            + End
            + "|^계$|합계|소계|총계|평균|최대|최소|合計|合计|总计|總計|平均",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Total();

    [GeneratedRegex(
        "time|date|hour|zeit|datum|stunde|uur|tijd|heure|hora|fecha|stamp|"
            + "unix|epoch|period|interval|날짜|일자|일시|시간|시각|년월일|日|時|时|дата|время|час|"
            + Begin
            + "(ts|dt|day|tag|data|ora|start|from|end|he|utc|last_changed|last_updated)"
            + End,
        RegexOptions.IgnoreCase
    )]
    public static partial Regex Temporal();

    [GeneratedRegex(
        Begin
            + "(from|start|starts|starting|begin|beginn|beginning|von|van|vanaf|début|debut|desde|dal|od|начало)"
            + End
            + "|시작|開始|开始",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex Starting();

    [GeneratedRegex(
        Begin + "(to|end|ends|ending|until|till|bis|ende|tot|eind|fin|hasta|конец)" + End + "|종료|終了|结束",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex Ending();

    /// <summary>What is left of a heading such as <c>Hour 7</c> or <c>7시</c> without its number.</summary>
    [GeneratedRegex(@"^(h|hr|he|hours?|stunde|uhr|uur|hora|ora|heure|час|시|時|时|点)(?!\p{L})", RegexOptions.IgnoreCase)]
    public static partial Regex Hour();

    /// <summary>Things of which a site may well have 24 or 48, each with a column.</summary>
    [GeneratedRegex("panel|modul|string|circuit|optimi[sz]er|house|home|building|flat|apartment|인버터|모듈|세대", RegexOptions.IgnoreCase)]
    public static partial Regex Equipment();

    [GeneratedRegex(Begin + "(import|consum|delivered|bezug|verbrauch|afname|verbruik|soutirage)|수전|買電", RegexOptions.IgnoreCase)]
    public static partial Regex FromGrid();

    [GeneratedRegex(Begin + "(export|generat|produc|received|einspeis|inject|teruglever|feed.?in)|송전|역송|売電", RegexOptions.IgnoreCase)]
    public static partial Regex ToGrid();

    /// <summary>A column that may part an hour.</summary>
    [GeneratedRegex("minut|^min$|quarter|viertel|kwartier|interval|period|분|分", RegexOptions.IgnoreCase)]
    public static partial Regex PartOfHour();

    [GeneratedRegex("^(time[ _]?zone|tz|zeitzone|시간대)$", RegexOptions.IgnoreCase)]
    public static partial Regex Zone();

    /// <summary>A time that tells when a row was written, and not when it was measured.</summary>
    [GeneratedRegex("updated|created|modified|published|exported|inserted", RegexOptions.IgnoreCase)]
    public static partial Regex Bookkeeping();

    /// <summary>Home Assistant writes a row only when the value changes.</summary>
    [GeneratedRegex("^last[_ ]?(changed|updated)(_ts)?$", RegexOptions.IgnoreCase)]
    public static partial Regex ChangeTime();

    [GeneratedRegex("^(entity|statistic|metadata)[_ ]?id$", RegexOptions.IgnoreCase)]
    public static partial Regex Entity();

    /// <summary>A column that says which meter or sensor a row is of.</summary>
    [GeneratedRegex(
        Begin
            + "(id|sensor|device|meter|channel|serial|customer|household|inverter|"
            + "plant|site|source|obis|ean|nmi|mpan|mprn|cups|pod|zähler|zählpunkt)"
            + End
            + "|고객|계기",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex Identity();

    [GeneratedRegex(
        Begin
            + "(counter|cumulative|accumulated|lifetime|total|today|reading|register|index)"
            + End
            + "|z(ä|ae|a)hlerstand|meterstand|kumul|누적|지침|積算|累计|累計|показани",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex Counter();

    [GeneratedRegex(
        @"^(.*\.)?(units?|uom|unit[ _]?of[ _]?measure(ment)?|einheit|eenheid|unité|unidad|unità|enhet|단위|単位|单位)$",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex Unit();
}
