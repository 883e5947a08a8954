using System.Globalization;
using EdgeController.Control.Signals;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Devices.SunSpec;

/// <summary>Turns a discovered chain into an ordinary Modbus profile.</summary>
public static class SunSpecLayout
{
    private const string Alarms = "alarms",
        StopsCharge = "stops_charge",
        StopsDischarge = "stops_discharge";
    private const ulong BatteryAlarmBits = 0x12F4_AAAB;

    // Over-current the other way, and the voltage and SoC alarms that only this direction can clear.
    private const ulong ChargeMayGoOn = (1 << 7) | (1 << 11) | (1 << 13),
        DischargeMayGoOn = (1 << 5) | (1 << 9) | (1 << 15);

    /// <summary>Where each common point may come from, best first.</summary>
    private static readonly (string Name, string Sources)[] Common =
    [
        (PointNames.Manufacturer, "1.Mn"),
        (PointNames.Model, "1.Md"),
        (PointNames.SerialNumber, "1.SN"),
        (PointNames.RatingW, "702.WMaxRtg 120.WRtg"),
        (PointNames.ActivePowerW, "701.W 101.W 111.W 201.W 211.W 802.W"),
        (PointNames.VoltageV, "701.LNV 701.LLV 101.PhVphA 111.PhVphA 201.PhVphA 201.PhV 211.PhVphA 211.PhV 802.V"),
        (PointNames.CurrentA, "701.A 101.A 111.A 201.A 211.A 802.A"),
        (PointNames.FrequencyHz, "701.Hz 101.Hz 111.Hz 201.Hz 211.Hz"),
        (PointNames.TemperatureC, "701.TmpCab 101.TmpCab 101.TmpSnk 111.TmpCab"),
        (PointNames.ImportKwh, "701.TotWhAbs 201.TotWhImp 211.TotWhImp"),
        (PointNames.ExportKwh, "701.TotWhInj 101.WH 111.WH 201.TotWhExp 211.TotWhExp"),
        (PointNames.State, "701.InvSt 101.St 111.St"),
        (PointNames.Mode, "704.WSetEna"),
        (PointNames.DcPowerW, "714.DCW 101.DCW 111.DCW"),
        (PointNames.DcVoltageV, "714.1.DCV 101.DCV 111.DCV 160.1.DCV"),
        (PointNames.SocPercent, "802.SoC 713.SoC 124.ChaState"),
        (PointNames.ChargeLimitA, "802.AChaMax"),
        (PointNames.DischargeLimitA, "802.ADisChaMax"),
        (PointNames.ChargeVoltageV, "802.VMax"),
        (PointNames.DischargeVoltageV, "802.VMin"),
        (Alarms, "802.Evt1"),
        (StopsCharge, "802.Evt1"),
        (StopsDischarge, "802.Evt1"),
    ];

    // Off, sleeping, starting, running, throttled, stopping, fault, standby: from 0 in model 701, from 1 in the older ones.
    private static readonly ConverterState[] InverterStates =
    [
        ConverterState.Off,
        ConverterState.Standby,
        ConverterState.Starting,
        ConverterState.Running,
        ConverterState.Running,
        ConverterState.Off,
        ConverterState.Fault,
        ConverterState.Standby,
    ];

    /// <param name="everyPoint">Also list each known point under its own name, such as <c>103.W</c>.</param>
    public static ModbusProfile Of(SunSpecChain chain, SunSpecProfile profile, bool everyPoint)
    {
        var face = FaceOf(chain, profile);
        var common = profile
            .Points.Zip(Common, (point, entry) => Place(point, entry.Sources, chain, profile, face))
            .OfType<RegisterPoint>();
        var own = chain
            .Models.Where(_ => everyPoint)
            .DistinctBy(model => model.Id)
            .SelectMany(model =>
                SunSpecModels
                    .PointsOf(model.Id)
                    .Where(model.Holds)
                    .Select(point => Locate(new Point($"{model.Id}.{point.Name}", point.Format, profile.Control), model, point))
            );

        // Leaving the headers out keeps each request within one model, which some devices insist on.
        RegisterSpan[] bodies = [.. chain.Models.Select(model => new RegisterSpan(ModbusTable.Holding, model.Address + 2, model.Length))];
        RegisterPoint[] points = [.. common, .. own];
        return new ModbusProfile(
            profile.Name,
            Array.ConvertAll(points, p => points.Any(q => q.Name == Alarms) ? p : p with { Gates = [] }),
            [],
            bodies,
            Pdu.MostRegistersPerRead,
            TimeSpan.Zero
        );
    }

    /// <summary>The preferred face if the device has it, or else the first that it has.</summary>
    public static SunSpecFace FaceOf(SunSpecChain chain, SunSpecProfile profile) =>
        chain
            .Models.Select(model => FaceOf(SunSpecModels.FamilyOf(model.Id)))
            .OfType<SunSpecFace>()
            .OrderBy(face => face != profile.Face)
            .ThenBy(face => face)
            .FirstOrDefault();

    internal static IEnumerable<Point> CommonPoints(PollGroup control) =>
        Common.Select(entry =>
            entry.Name switch
            {
                _ when entry.Sources.StartsWith("1.", StringComparison.Ordinal) => new Point(
                    entry.Name,
                    new(RawType.Text),
                    SunSpecProfile.Identity
                ),
                PointNames.RatingW => new Point(entry.Name, new(RawType.F64), SunSpecProfile.Identity),
                PointNames.ChargeLimitA => new Point(entry.Name, new(RawType.F64), control)
                {
                    Gates = [new(StopsCharge, MustBeSet: false)],
                },
                PointNames.DischargeLimitA => new Point(entry.Name, new(RawType.F64), control)
                {
                    Gates = [new(StopsDischarge, MustBeSet: false)],
                },
                _ => new Point(entry.Name, new(RawType.F64), control),
            }
        );

    private static SunSpecFace? FaceOf(int family) =>
        family switch
        {
            701 or 101 or 111 => SunSpecFace.Inverter,
            201 or 211 => SunSpecFace.Meter,
            802 => SunSpecFace.Battery,
            _ => null,
        };

    private static RegisterPoint? Place(Point common, string sources, SunSpecChain chain, SunSpecProfile profile, SunSpecFace face)
    {
        // A meter's volts beside an inverter's watts would describe no real place. Battery points have no rival.
        var isContested = sources.Contains("701.", StringComparison.Ordinal);
        var candidates =
            from source in sources.Split(' ')
            let family = int.Parse(source.Split('.')[0], CultureInfo.InvariantCulture)
            let model = chain.Find(family)
            let point = SunSpecModels.Point(family, source.Split('.', 2)[1])
            where model is not null && model.Holds(point) && (!isContested || FaceOf(family) == face)
            where
                common.Name != PointNames.Mode || (family == SunSpecWrite.ModelFor(chain, profile) && profile.WhenOff == SunSpecOff.Release)
            orderby !model.Implements(point)
            select Locate(common with { Format = Convert(common.Name, family, point.Format, profile) }, model, point);
        return candidates.FirstOrDefault();
    }

    private static ValueFormat Convert(string name, int family, ValueFormat format, SunSpecProfile profile) =>
        name switch
        {
            PointNames.ImportKwh or PointNames.ExportKwh => format with { Scale = 0.001 },
            PointNames.ActivePowerW when FaceOf(family) == SunSpecFace.Meter => format with { Sign = profile.MeterSign },
            PointNames.State => format with
            {
                Codes = [.. InverterStates.Select((state, i) => ((ulong)i + (family == 701 ? 0u : 1u), (int)state))],
            },
            PointNames.Mode => format with { Codes = [(0, (int)ConverterMode.Off), (1, (int)ConverterMode.Power)] },
            PointNames.SocPercent => format with { Min = 0, Max = 100 },
            Alarms => format with { Mask = BatteryAlarmBits },
            StopsCharge => format with { Mask = BatteryAlarmBits & ~ChargeMayGoOn },
            StopsDischarge => format with { Mask = BatteryAlarmBits & ~DischargeMayGoOn },
            _ => format,
        };

    private static RegisterPoint Locate(Point named, SunSpecModel model, ModelPoint point) =>
        new(
            named.Name,
            named.Format,
            named.Group,
            new(ModbusTable.Holding, model.Address + point.Offset, point.Format.Bytes / 2),
            model.Address + point.FactorOffset
        )
        {
            Gates = named.Gates,
        };
}
