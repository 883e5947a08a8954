using System.Globalization;
using System.Text;

namespace EdgeController.Text;

/// <summary>Encodings by their marks and by their names.</summary>
internal static class Encodings
{
    public const string Examples = "utf-8, cp949, shift_jis, gbk, big5, cp1251 or cp1252";

    /// <summary>Enough to hold some digits or line ends, which UTF-16 writes with a zero byte.</summary>
    private const int SniffedBytes = 1024;

    public static Encoding Western => CodePage(1252);

    public static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    /// <returns>Null if the bytes are in none of Unicode's encodings.</returns>
    public static Encoding? UnicodeOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => UnmarkedUtf16(bytes) ?? (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : null),
        };

    /// <param name="name">Such as <c>euc-kr</c>, <c>cp949</c> or <c>949</c>, in any letter case.</param>
    /// <returns>Null if there is none such.</returns>
    public static Encoding? Named(string name)
    {
        name = name.Trim().ToLowerInvariant();
        var digits = name.StartsWith("cp", StringComparison.Ordinal) ? name[2..] : name;
        try
        {
            if (ushort.TryParse(digits, CultureInfo.InvariantCulture, out var number) && number > 0)
                return CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number);
            return name switch
            {
                "utf8" or "utf-8-sig" => Encoding.UTF8,
                "utf16" => Encoding.Unicode,

                // Windows writes the larger code page under the older name.
                "euc-kr" => CodePage(949),
                _ => CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name),
            };
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>With a name that <see cref="Named"/> takes.</summary>
    public static string Describe(Encoding encoding) =>
        encoding.CodePage switch
        {
            932 => "Japanese (cp932)",
            936 => "simplified Chinese (cp936)",
            949 => "Korean (cp949)",
            950 => "traditional Chinese (cp950)",
            1250 => "Central European (cp1250)",
            866 or 1251 => $"Cyrillic (cp{encoding.CodePage})",
            20866 => "Cyrillic (koi8-r)",
            1252 => "Western (cp1252)",
            _ => encoding.WebName,
        };

    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes[..Math.Min(bytes.Length, SniffedBytes)];
        var littleEndian = 0;
        var bigEndian = 0;
        for (var i = 0; i + 1 < bytes.Length; i += 2)
        {
            littleEndian += bytes[i] != 0 && bytes[i + 1] == 0 ? 1 : 0;
            bigEndian += bytes[i] == 0 && bytes[i + 1] != 0 ? 1 : 0;
        }

        // In any language, more than half of the characters of our files are ASCII.
        var half = bytes.Length / 4;
        return littleEndian > half ? Encoding.Unicode
            : bigEndian > half ? Encoding.BigEndianUnicode
            : null;
    }
}
