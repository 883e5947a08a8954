using EdgeController.Fieldbus.Modbus;
using EdgeController.Text.Yaml;

namespace EdgeController.Devices.Profiles.Parsing;

internal sealed class ModbusProfileReader
{
    private const int LastAddress = 0xFFFF;

    private readonly WordOrder _wordOrder;
    private readonly ModbusTable _usualTable;
    private readonly int _mostRegisters;

    private ModbusProfileReader(Section rules)
    {
        _wordOrder = rules["word_order"].Choice<WordOrder>() ?? WordOrder.HighFirst;
        _usualTable = rules["table"].Choice<ModbusTable>() ?? ModbusTable.Holding;
        _mostRegisters = rules["max_registers"].WholeNumber(1, Pdu.MostRegistersPerRead) ?? Pdu.MostRegistersPerRead;
    }

    private enum WordOrder
    {
        HighFirst,
        LowFirst,
    }

    public static ModbusProfile Read(string name, Section root, PointEntries points)
    {
        var rules = root["modbus"].Section();
        var reader = new ModbusProfileReader(rules);
        return new ModbusProfile(
            name,
            [.. points.Read(reader.ReadPoint)],
            reader.ReadCommands(root["commands"].Section(), points),
            [.. rules["readable"].List().Select(item => reader.ReadSpan(item.Section()))],
            reader._mostRegisters,
            rules["pause"].Duration("0s", "1s") ?? TimeSpan.Zero
        );
    }

    private RegisterPoint ReadPoint(PointEntry entry)
    {
        var (format, span) = ReadValue(entry.Name, entry.Field.Section(), _usualTable);
        var factor = entry.Field.Section()["scale_factor"];
        var point = new RegisterPoint(entry.Name, format, entry.Group, span, factor.WholeNumber(0, LastAddress));
        if (point.ScaleFactorAddress is not null && point.Extent.Count > _mostRegisters)
            factor.Error("The value and its scale factor cannot be read in one request", "Check both addresses and max_registers");
        return point;
    }

    private List<RegisterCommand> ReadCommands(Section section, PointEntries points)
    {
        var commands = new List<RegisterCommand>();
        foreach (var command in Enum.GetValues<CommandField>())
        {
            if (section[CommandFields.NameOf(command)] is not { IsPresent: true } field)
                continue;
            var (format, span) = ReadValue(field.Key, field.Section(), ModbusTable.Holding);
            if (span.Table is ModbusTable.Input or ModbusTable.Discrete || format.Type == RawType.Text || format.Mask != 0)
                field.Error("This command cannot be written", "Give it whole holding registers or a coil, and a numeric type");
            if (commands.Find(other => other.Span.Overlaps(span)) is { } other)
                field.Error($"This command overlaps '{CommandFields.NameOf(other.Field)}'", "Check both addresses and types");
            commands.Add(new RegisterCommand(command, format, span, points.ReadStorage(field.Section())));
        }

        return commands;
    }

    private (ValueFormat, RegisterSpan) ReadValue(string name, Section section, ModbusTable usualTable)
    {
        var table = section["table"].Choice<ModbusTable>() ?? usualTable;
        var isBit = table is ModbusTable.Coil or ModbusTable.Discrete;
        var order =
            (section["word_order"].Choice<WordOrder>() ?? _wordOrder) == WordOrder.LowFirst ? ByteOrder.LowWordFirst : ByteOrder.BigEndian;
        var format = FormatReader.Read(name, section, order, isBit ? RawType.U16 : null);
        var address = section.Required("address", "0x0034");
        var span = new RegisterSpan(
            table,
            address.WholeNumber(0, LastAddress) ?? 0,
            format.Bytes / 2,
            (byte?)section["unit"].WholeNumber(0, 255)
        );
        if (format.Bytes % 2 != 0 || (isBit && format.Type != RawType.U16))
        {
            section["type"]
                .Error(
                    "This type does not fill whole registers or one bit",
                    "For a byte, use u16 with a mask; give text an even length and a bit no type"
                );
        }

        if (span.End > LastAddress + 1 || span.Count > _mostRegisters)
            address.Error("This value cannot be read in one request", "Check its address, its type and max_registers");
        return (format, span);
    }

    private RegisterSpan ReadSpan(Section section)
    {
        var from = section.Required("from", "0x0000").WholeNumber(0, LastAddress) ?? 0;
        var to = section.Required("to", "0x004F").WholeNumber(from, LastAddress) ?? from;
        return new RegisterSpan(
            section["table"].Choice<ModbusTable>() ?? _usualTable,
            from,
            to - from + 1,
            (byte?)section["unit"].WholeNumber(0, 255)
        );
    }
}
