using EdgeController.Devices.Profiles;

namespace EdgeController.Devices.SunSpec;

internal sealed record ModelPoint(string Name, int Offset, ValueFormat Format, int? FactorOffset = null);

/// <summary>The points of the models that we know, by their SunSpec names. Models with one layout form a family, named by its first id.</summary>
internal static class SunSpecModels
{
    private static readonly ValueFormat U16 = new(RawType.U16) { Sentinels = [0xFFFF] };
    private static readonly ValueFormat S16 = new(RawType.S16) { Sentinels = [0x8000] };
    private static readonly ValueFormat U32 = new(RawType.U32) { Sentinels = [0xFFFF_FFFF] };
    private static readonly ValueFormat S32 = new(RawType.S32) { Sentinels = [0x8000_0000] };
    private static readonly ValueFormat U64 = new(RawType.U64) { Sentinels = [ulong.MaxValue] };
    private static readonly ValueFormat F32 = new(RawType.F32);

    // All ones is not the standard's sentinel for a counter, but it is what a confused device sends.
    private static readonly ValueFormat Acc32 = new(RawType.U32) { Sentinels = [0, 0xFFFF_FFFF] };

    private static readonly Dictionary<int, ModelPoint[]> Families = new()
    {
        [1] = [Text("Mn", 2, 16), Text("Md", 18, 16), Text("Opt", 34, 8), Text("Vr", 42, 8), Text("SN", 50, 16), new("DA", 66, U16)],
        [101] =
        [
            .. Run(2, U16, 6, "A AphA AphB AphC"),
            .. Run(10, U16, 13, "PhVphA PhVphB PhVphC"),
            new("W", 14, S16, 15),
            new("W_SF", 15, S16),
            new("Hz", 16, U16, 17),
            new("VAr", 20, S16, 21),
            new("PF", 22, S16, 23),
            new("WH", 24, Acc32, 26),
            new("DCA", 27, U16, 28),
            new("DCV", 29, U16, 30),
            new("DCW", 31, S16, 32),
            .. Run(33, S16, 37, "TmpCab TmpSnk"),
            new("St", 38, U16),
            new("Evt1", 40, U32),
        ],
        [111] =
        [
            .. Run(2, F32, null, "A AphA AphB AphC"),
            .. Run(16, F32, null, "PhVphA PhVphB PhVphC W Hz"),
            .. Run(28, F32, null, "VAr PF WH DCA DCV DCW TmpCab"),
            new("St", 48, U16),
            new("Evt1", 50, U32),
        ],
        [120] = [new("WRtg", 3, U16, 4)],
        [121] = [new("WMax", 2, U16, 22)],
        [123] =
        [
            new("Conn", 4, U16),
            new("WMaxLimPct", 5, U16, 23),
            .. Run(6, U16, null, "WMaxLimPct_WinTms WMaxLimPct_RvrtTms WMaxLimPct_RmpTms WMaxLim_Ena"),
            new("WMaxLimPct_SF", 23, S16),
        ],
        [124] =
        [
            new("WChaMax", 2, U16, 18),
            new("StorCtl_Mod", 5, U16),
            new("MinRsvPct", 7, U16, 21),
            new("ChaState", 8, U16, 22),
            new("InBatV", 10, U16, 24),
            new("ChaSt", 11, U16),
            .. Run(12, S16, 25, "OutWRte InWRte"),
            .. Run(14, U16, null, "InOutWRte_WinTms InOutWRte_RvrtTms InOutWRte_RmpTms ChaGriSet"),
            new("InOutWRte_SF", 25, S16),
        ],
        [160] =
        [
            new("N", 8, U16),
            .. Repeat(
                6,
                20,
                [
                    new("ID", 10, U16),
                    Text("IDStr", 11, 8),
                    new("DCA", 19, U16, 2),
                    new("DCV", 20, U16, 3),
                    new("DCW", 21, U16, 4),
                    new("DCWH", 22, Acc32, 5),
                    new("DCSt", 27, U16),
                ]
            ),
        ],
        [201] =
        [
            .. Run(2, S16, 6, "A AphA AphB AphC"),
            .. Run(7, S16, 15, "PhV PhVphA PhVphB PhVphC"),
            new("Hz", 16, S16, 17),
            .. Run(18, S16, 22, "W WphA WphB WphC"),
            new("W_SF", 22, S16),
            new("VAR", 28, S16, 32),
            new("PF", 33, S16, 37),
            new("TotWhExp", 38, Acc32, 54),
            new("TotWhImp", 46, Acc32, 54),
            new("Evt", 105, U32),
        ],
        [211] =
        [
            .. Run(2, F32, null, "A AphA AphB AphC PhV PhVphA PhVphB PhVphC"),
            .. Run(26, F32, null, "Hz W WphA WphB WphC"),
            new("VAR", 44, F32),
            new("PF", 52, F32),
            new("TotWhExp", 60, F32),
            new("TotWhImp", 68, F32),
        ],
        [701] =
        [
            .. Run(3, U16, null, "St InvSt ConnSt"),
            .. Run(6, U32, null, "Alrm DERMode"),
            new("W", 10, S16, 116),
            new("Var", 12, S16, 119),
            new("A", 14, S16, 113),
            .. Run(15, U16, 114, "LLV LNV"),
            new("Hz", 17, U32, 115),
            .. Run(19, U64, 120, "TotWhInj TotWhAbs"),
            new("TmpCab", 36, S16, 122),
        ],
        [702] =
        [
            new("WMaxRtg", 2, U16, 45),
            .. Run(10, U16, 45, "WChaRteMaxRtg WDisChaRteMaxRtg"),
            new("CtrlModes", 23, U32),
            new("WMax", 26, U16, 45),
            .. Run(34, U16, 45, "WChaRteMax WDisChaRteMax"),
        ],
        [704] =
        [
            new("WMaxLimPctEna", 14, U16),
            new("WMaxLimPct", 15, U16, 54),
            .. Run(22, U16, null, "WSetEna WSetMod"),
            .. Run(24, S32, 55, "WSet WSetRvrt"),
            .. Run(28, S16, 56, "WSetPct WSetPctRvrt"),
            new("WSetEnaRvrt", 30, U16),
            .. Run(31, U32, null, "WSetRvrtTms WSetRvrtRem"),
            .. Run(55, S16, null, "WSet_SF WSetPct_SF"),
        ],
        [713] = [.. Run(2, U16, 7, "WHRtg WHAvail"), .. Run(4, U16, 8, "SoC SoH"), new("Sta", 6, U16)],
        [714] =
        [
            new("NPrt", 4, U16),
            new("DCA", 5, S16, 15),
            new("DCW", 6, S16, 17),
            .. Run(7, U64, 18, "DCWhInj DCWhAbs"),
            .. Repeat(
                4,
                25,
                [new("PrtTyp", 20, U16), new("DCA", 30, S16, 15), new("DCV", 31, U16, 16), new("DCW", 32, S16, 17), new("DCSta", 42, U16)]
            ),
        ],
        [802] =
        [
            new("WHRtg", 3, U16, 53),
            .. Run(4, U16, 54, "WChaRteMax WDisChaRteMax"),
            .. Run(7, U16, 56, "SoCMax SoCMin"),
            .. Run(10, U16, 56, "SoCRsvMin SoC"),
            new("SoH", 13, U16, 58),
            .. Run(16, U16, null, "ChaSt LocRemCtl Hb"),
            new("State", 22, U16),
            new("Evt1", 26, U32),
            .. Run(34, U16, 59, "V VMax VMin"),
            new("CellVMax", 37, U16, 60),
            new("CellVMin", 40, U16, 60),
            new("A", 44, S16, 61),
            .. Run(45, U16, 62, "AChaMax ADisChaMax"),
            new("W", 47, S16, 63),
        ],
    };

    public static int FamilyOf(int id) =>
        id switch
        {
            102 or 103 => 101,
            112 or 113 => 111,
            >= 202 and <= 204 => 201,
            >= 212 and <= 214 => 211,
            _ => id,
        };

    public static bool IsKnown(int id) => Families.ContainsKey(FamilyOf(id));

    public static IEnumerable<ModelPoint> PointsOf(int id) => Families.GetValueOrDefault(FamilyOf(id), []);

    public static ModelPoint Point(int family, string name) => Families[family].First(point => point.Name == name);

    private static ModelPoint Text(string name, int offset, int registers) =>
        new(name, offset, new ValueFormat(RawType.Text) { TextBytes = 2 * registers });

    /// <summary>Neighbours of one type and one scale factor.</summary>
    private static IEnumerable<ModelPoint> Run(int offset, ValueFormat format, int? factorOffset, string names) =>
        names.Split(' ').Select((name, i) => new ModelPoint(name, offset + i * format.Bytes / 2, format, factorOffset));

    /// <summary>A repeating block, as often as still fits in one request with its scale factors.</summary>
    private static IEnumerable<ModelPoint> Repeat(int times, int stride, ModelPoint[] block) =>
        Enumerable
            .Range(0, times)
            .SelectMany(i => block.Select(point => point with { Name = $"{i + 1}.{point.Name}", Offset = point.Offset + i * stride }));
}
