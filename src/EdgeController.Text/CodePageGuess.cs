using System.Text;

namespace EdgeController.Text;

/// <summary>Which code page some bytes are in. Each is scored by how much of what it makes of them is ordinary writing.</summary>
/// <param name="Ranked">The likeliest first.</param>
/// <param name="IsSure">The first reads well, and no other reads nearly as well.</param>
internal sealed record CodePageGuess(IReadOnlyList<Encoding> Ranked, bool IsSure)
{
    // A character scores 1 if it is among its language's frequent ones, and less if it is merely in use.
    private const double InUse = 0.7;
    private const double LeastSureScore = 0.65;
    private const double LeastSureLead = 0.08;
    private const int MostScoredLines = 200;
    private const int MostScoredBytesOfLine = 2000;

    // The syllables and signs of everyday grammar, of dates, and of the electrical trade.
    private const string FrequentKorean =
        "이의가는을를에다하고기사용량전력시간일자날짜년월분요금최대수발계합평균유효무지상진역률구값측정검침누적송태양광부소비단위번호명객집우리";
    private const string FrequentJapanese = "日時年月分刻間付使用量電力発売買消費合計料金積算需要実績太陽光蓄池単価値";
    private const string FrequentSimplified =
        "的一是在有日期时间年月分用电量功率发总计有无正反向表数据值负荷网上下光伏储能价费度单位名称累当户";
    private const string FrequentTraditional =
        "的一是在有日期時間年月分用電量功率發總計有無正反向表數據值負荷網上下光伏儲能價費度單位名稱累當戶";
    private const string FrequentCyrillic = "оеаинтсрвлкмдпяі";
    private const string Signs = "°²³µ€£§©®±·×–—‘’‚“”„«»…•¢¥ºª½¼¾¿¡´™\u00A0";

    // A file is in one language, so its accented letters are judged by one alphabet at a time.
    private static readonly string[] WesternAlphabets = ["äöüßé", "àâæçèéêëîïôœùûü", "áàâãçéêíñóôõúü", "àèéìòù", "åäöæøéš"];
    private static readonly string[] CentralAlphabets = ["áäčďéěíľňóôřšťúůýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž"];

    /// <summary>On equal scores, the earlier wins.</summary>
    private static readonly int[] CodePages = [1252, 949, 932, 936, 950, 1251, 1250, 20866, 866];

    public Encoding Best => Ranked[0];

    public static CodePageGuess Of(ReadOnlySpan<byte> bytes)
    {
        var sample = LinesBeyondAscii(bytes);
        var ranked = CodePages
            .Select(Encodings.CodePage)
            .Select(encoding => (Encoding: encoding, Text: encoding.GetString(sample)))
            .Select(reading => (reading.Encoding, reading.Text, Score: Score(reading.Text, reading.Encoding)))
            .OrderByDescending(reading => reading.Score)
            .ToList();
        var best = ranked[0];
        var rivalScore = ranked.Find(other => other.Text != best.Text).Score;
        return new(
            [.. ranked.Select(reading => reading.Encoding)],
            best.Score >= LeastSureScore && best.Score - rivalScore >= LeastSureLead
        );
    }

    private static byte[] LinesBeyondAscii(ReadOnlySpan<byte> bytes)
    {
        var sample = new List<byte>();
        var lines = 0;
        foreach (var range in bytes.SplitAny("\r\n"u8))
        {
            var line = bytes[range];
            if (Ascii.IsValid(line))
                continue;
            sample.AddRange(line[..Math.Min(line.Length, MostScoredBytesOfLine)]);
            sample.Add((byte)'\n');
            if (++lines == MostScoredLines)
                break;
        }

        return [.. sample];
    }

    private static double Score(string text, Encoding encoding)
    {
        // Each character counts once in each neighbourhood, so that a word on every row does not outweigh the heading.
        var padded = $" {text} ";
        var places = Enumerable
            .Range(1, text.Length)
            .Where(i => !char.IsAscii(padded[i]))
            .Select(i => (Before: padded[i - 1], Letter: padded[i], After: padded[i + 1]))
            .Distinct()
            .ToList();
        double Mean(Func<char, char, char, double> score) =>
            places.Select(at => score(at.Before, at.Letter, at.After)).DefaultIfEmpty().Average();
        double Latin(string alphabet) => Mean((before, letter, after) => ScoreLatin(before, letter, after, alphabet));
        return encoding.CodePage switch
        {
            1252 => WesternAlphabets.Max(Latin),
            1250 => CentralAlphabets.Max(Latin),
            1251 or 866 or 20866 => Mean(ScoreCyrillic),
            _ => Mean((_, letter, _) => ScoreEastAsian(letter, encoding)),
        };
    }

    /// <summary>Accented letters stand among plain ones, and signs beside words.</summary>
    private static double ScoreLatin(char before, char letter, char after, string letters)
    {
        if (Signs.Contains(letter))
        {
            var splitsWord = char.IsLetter(before) && char.IsLetter(after) && letter is not ('’' or '·' or '´' or '\u00A0');
            return splitsWord || !char.IsAscii(before) || !char.IsAscii(after) ? 0 : 1;
        }

        var isInWord = char.IsAsciiLetter(before) || char.IsAsciiLetter(after) || (char.IsAscii(before) && char.IsAscii(after));
        return isInWord && letters.Contains(char.ToLowerInvariant(letter)) ? 1 : 0;
    }

    /// <summary>Cyrillic letters stand among their own kind, and a word does not end in a capital after a small letter.</summary>
    private static double ScoreCyrillic(char before, char letter, char after)
    {
        static bool IsCyrillic(char c) => c is (>= 'А' and <= 'я') or 'ё' or 'Ё' or 'і' or 'І' or 'ї' or 'є';
        if (!IsCyrillic(letter))
            return Signs.Contains(letter) || letter == '№' ? InUse : 0;
        if (char.IsAsciiLetter(before) || char.IsAsciiLetter(after) || (char.IsLower(before) && char.IsUpper(letter)))
            return 0;
        return FrequentCyrillic.Contains(letter) ? 1 : InUse;
    }

    /// <summary>Each national standard puts its everyday characters into one range of first bytes.</summary>
    private static double ScoreEastAsian(char letter, Encoding encoding)
    {
        if (encoding.GetBytes([letter]) is not [var first, var second])
            return 0;
        var (isInUse, frequent) = encoding.CodePage switch
        {
            949 => (second >= 0xA1 && first is (>= 0xA1 and <= 0xA3) or 0xA7 or (>= 0xB0 and <= 0xC8), FrequentKorean),
            932 => (first is (>= 0x81 and <= 0x83) or (>= 0x88 and <= 0x98), FrequentJapanese),
            936 => (second >= 0xA1 && first is (>= 0xA1 and <= 0xA3) or (>= 0xB0 and <= 0xD7), FrequentSimplified),
            _ => (first is >= 0xA1 and <= 0xC6, FrequentTraditional),
        };
        var isKana = encoding.CodePage == 932 && letter is >= 'ぁ' and <= 'ー';
        return isKana || frequent.Contains(letter) ? 1
            : isInUse ? InUse
            : 0;
    }
}
