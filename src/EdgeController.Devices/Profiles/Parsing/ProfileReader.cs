using EdgeController.Devices.Board;
using EdgeController.Devices.SunSpec;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Devices.Profiles.Parsing;

/// <summary>Reads what all profiles share, and hands the rest to the reader of their protocol.</summary>
internal static class ProfileReader
{
    private const int FormatVersion = 1;

    private enum Protocol
    {
        Modbus,
        Can,
        Meanwell,
        Sunspec,
        Ds18b20,
        Ina219,
        Ads1115,
    }

    public static Profile? Read(TextFile file, Findings findings, IReadOnlyDictionary<string, string>? chosen = null) =>
        YamlDocument.Read(file, FormatVersion, findings, root =>
        {
            var settings = root["settings"].Section().Entries;
            foreach (var setting in settings)
            {
                root.Define(
                    setting.Key,
                    chosen?.FirstOrDefault(pair => setting.Key.Equals(pair.Key, StringComparison.OrdinalIgnoreCase)).Value
                        ?? setting.Text()
                        ?? ""
                );
            }

            var (name, protocol) = (root.Required("name", "my-meter").Name() ?? "", root.Required("protocol", "modbus").Choice<Protocol>());
            var onlyMeasures = protocol is Protocol.Can || (protocol is Protocol.Modbus && !root["commands"].IsPresent);
            var meterSign = new MeterSign(root, onlyMeasures, chosen);
            var points = new PointEntries(root, mayRename: protocol is Protocol.Ds18b20 or Protocol.Ina219 or Protocol.Ads1115, meterSign);
            Profile? profile = protocol switch
            {
                Protocol.Modbus => ModbusProfileReader.Read(name, root, points),
                Protocol.Can => CanProfileReader.Read(name, root, points),
                Protocol.Meanwell => MeanWellProfileReader.Read(name, root, points),
                Protocol.Sunspec => ReadSunSpec(name, root["sunspec"].Section(), points.Control),
                Protocol.Ds18b20 => ReadSensor(name, SensorKind.Ds18b20, root, points),
                Protocol.Ina219 => ReadSensor(name, SensorKind.Ina219, root, points),
                Protocol.Ads1115 => ReadSensor(name, SensorKind.Ads1115, root, points),
                _ => null,
            };
            if (profile is null)
                root.AcceptAllKeys();
            return profile is null
                ? null
                : profile with
                {
                    Settings = [.. settings.Select(setting => setting.Key), .. meterSign.AddedSettings],
                    Requirements = [.. root["requires"].Section().Entries.Select(field => ReadRequirement(field, points))],
                    Signature = [.. root["identify"].Section().Entries.Select(field => ReadClue(field, points))],
                    OwnTimeout = root["own_timeout"].Duration("200ms", "1h"),
                    UsualUnit = (byte)(root["unit"].WholeNumber(0, 255) ?? 1),
                    UsualRole = root["role"].Choice<DeviceRole>() ?? DeviceRole.Sensor,
                };
        });

    private static Requirement ReadRequirement(Field field, PointEntries points) =>
        new(
            points.Known(field, field.Key),
            field.Section().Required("value", "1").Number() ?? 0,
            field.Section().Required("remedy", "switch it to remote control").Text() ?? ""
        );

    private static Clue ReadClue(Field field, PointEntries points) =>
        new(
            points.Known(field, field.Key),
            field.Section()["min"].Number() ?? double.MinValue,
            field.Section()["max"].Number() ?? double.MaxValue
        );

    private static SunSpecProfile ReadSunSpec(string name, Section section, PollGroup control)
    {
        var model = section["control_model"].Is("auto") ? null : section["control_model"].WholeNumber(124, 704);
        if (model is not (null or 124 or 704))
            section["control_model"].Error($"Model {model} takes no setpoint", "Use auto, 704 or 124");
        return new SunSpecProfile(
            name,
            section["base"].Is("auto") ? null : section["base"].WholeNumber(0, 0xFFF0),
            section["device"].WholeNumber(1, 32) ?? 1,
            section["prefer"].Choice<SunSpecFace>() ?? SunSpecFace.Inverter,
            section["meter_sign"].Choice<SignRule>() ?? SignRule.AsIs,
            model,
            control
        )
        {
            WhenOff = section["when_off"].Choice<SunSpecOff>() ?? SunSpecOff.Release,
        };
    }

    /// <summary>The points take the chip's measurements in order: for an INA219 the bus voltage, then the shunt's.</summary>
    private static SensorProfile ReadSensor(string name, SensorKind kind, Section root, PointEntries points)
    {
        Point[] outputs =
        [
            .. points.Read(entry => new Point(
                entry.Name,
                FormatReader.Read(entry.Name, entry.Field.Section(), ByteOrder.BigEndian, RawType.F64) with
                {
                    Type = RawType.F64,
                },
                entry.Group
            )),
        ];
        if ((kind == SensorKind.Ina219 ? 2 : 1) is var count && outputs.Length != count)
            root["points"].Error($"This chip gives {count} measurements", "List a point for each");
        return new SensorProfile(name, kind, outputs, kind == SensorKind.Ads1115 ? root["channel"].WholeNumber(0, 3) ?? 0 : 0);
    }
}
