using EdgeController.Devices.MeanWell;
using EdgeController.Text.Yaml;

namespace EdgeController.Devices.Profiles.Parsing;

internal static class MeanWellProfileReader
{
    public static MeanWellProfile Read(string name, Section root, PointEntries points)
    {
        CodePoint[] codes =
        [
            .. points.Read(entry =>
            {
                var (format, parts) = ReadValue(entry.Name, entry.Field.Section());
                return new CodePoint(entry.Name, format, entry.Group, parts);
            }),
        ];
        foreach (var missing in MeanWellProfile.Needed.Except(codes.Select(code => code.Name)))
            root["points"].Error($"The point '{missing}' is missing", "Add it; state and power are worked out from it");

        var commands = new List<CodeCommand>();
        foreach (var command in Enum.GetValues<CommandField>())
        {
            if (root["commands"].Section()[CommandFields.NameOf(command)] is not { IsPresent: true } field)
                continue;
            var (format, parts) = ReadValue(field.Key, field.Section());
            commands.Add(new CodeCommand(command, format, parts.FirstOrDefault(), points.ReadStorage(field.Section())));
        }

        // Voltages, currents, direction, and only then the output.
        return new MeanWellProfile(
            name,
            codes,
            [
                .. commands.OrderBy(command =>
                    command.Field switch
                    {
                        CommandField.BatteryMinV or CommandField.BatteryMaxV => 0,
                        CommandField.Direction => 2,
                        CommandField.Enable => 3,
                        _ => 1,
                    }
                ),
            ]
        );
    }

    private static (ValueFormat Format, ushort[] Parts) ReadValue(string name, Section section)
    {
        var (format, code) = (FormatReader.Read(name, section, ByteOrder.LittleEndian), section.Required("code", "0x0060"));
        ushort[] parts = [.. code.List().Select(item => (ushort)(item.WholeNumber(0, ushort.MaxValue) ?? 0))];
        if (code.IsPresent && (format.Bytes > parts.Length * CodePoint.PartBytes || (parts.Length > 1 && format.Type != RawType.Text)))
            code.Error($"A code carries {CodePoint.PartBytes} bytes", "Give a number one code, and text one for each six bytes");
        return (format, parts);
    }
}
