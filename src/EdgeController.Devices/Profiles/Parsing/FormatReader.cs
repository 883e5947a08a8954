using EdgeController.Control.Signals;
using EdgeController.Text.Yaml;

namespace EdgeController.Devices.Profiles.Parsing;

internal static class FormatReader
{
    private const int LongestText = 64;

    public static ValueFormat Read(string name, Section section, ByteOrder order, RawType? usualType = null)
    {
        var type = (usualType is null ? section.Required("type", "u16") : section["type"]).Choice<RawType>() ?? usualType ?? RawType.U16;
        if (type == RawType.Text)
            return new ValueFormat(type) { TextBytes = section.Required("length", "16").WholeNumber(1, LongestText) ?? 2 };

        var format = new ValueFormat(type, order);
        format = format with
        {
            Scale = section["scale"].Number() ?? 1,
            Offset = section["offset"].Number() ?? 0,
            Sign = section["sign"].Choice<SignRule>() ?? SignRule.AsIs,
            Mask = (ulong)(section["mask"].Number(1, Math.Min(format.AllBits, uint.MaxValue)) ?? 0),
            FlagWhen = section["equals"].IsPresent ? Bits(section["equals"], format) : null,
            IsAlarmPairs = section["alarm_pairs"].Flag() == true,
            Sentinels = [.. section["unavailable"].List().Select(item => Bits(item, format))],
            Min = section["min"].Number() ?? double.NegativeInfinity,
            Max = section["max"].Number() ?? double.PositiveInfinity,
        };
        if (format.Scale <= 0)
            section["scale"].Error("The scale must be above zero", "To turn the sign, add 'sign: reversed'");
        if (format.Min > format.Max)
        {
            section["min"].Error("'min' is above 'max'", "Swap them");
            format = format with { Min = format.Max };
        }

        if (format.Mask != 0 && type is not (RawType.U8 or RawType.U16 or RawType.U32 or RawType.U64))
            section["mask"].Error("Only unsigned types take a mask", "Use u8, u16 or u32");
        return name switch
        {
            PointNames.State => format with { Codes = ReadCodes<ConverterState>(section["codes"], format) },
            PointNames.Mode or "fallback_mode" => format with { Codes = ReadCodes<ConverterMode>(section["codes"], format) },
            _ => format,
        };
    }

    private static ulong Bits(Field field, ValueFormat format) =>
        field.Number(-(format.AllBits / 2.0 + 0.5), format.AllBits) switch
        {
            < 0 and var negative => (ulong)(long)negative & format.AllBits,
            var number => (ulong)(number ?? 0),
        };

    private static (ulong, int)[] ReadCodes<T>(Field field, ValueFormat format)
        where T : struct, Enum
    {
        if (!field.IsPresent)
            return [.. Enum.GetValues<T>().Select((_, value) => ((ulong)value, value))];
        var codes = field.Section();
        return
        [
            .. Enum.GetValues<T>().SelectMany((word, value) => codes[Field.Word(word)].List().Select(code => (Bits(code, format), value))),
        ];
    }
}
