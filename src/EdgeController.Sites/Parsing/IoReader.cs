using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Devices.Board;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

/// <summary>Reads the section <c>io</c>, which becomes one more device.</summary>
internal sealed class IoReader
{
    private const int HighestLine = 1023;

    private readonly List<(Field Field, IoLine Line)> _lines = [];

    public static (IoSpec Spec, DeviceEntry? Device) Read(Field field, IReadOnlyList<DeviceEntry> devices, IReadOnlyList<Field> loads)
    {
        var (reader, io) = (new IoReader(), field.Section());
        var hasEmergencyStop = reader.Add(io["emergency_stop"], LinePurpose.EmergencyStop);
        reader.Add(io["reset"], LinePurpose.Reset);
        reader.Add(io["heartbeat"], LinePurpose.Heartbeat);
        ContactorSpec[] contactors = [.. io["contactors"].Section().Entries.Select(reader.ReadContactor)];
        var chargers = devices
            .Where(device => device.Converter is not null)
            .Index()
            .Where(device => device.Item.Role == DeviceRole.PvCharger);
        var relays = loads
            .Select((load, index) => (Line: load.Section()["relay"], Purpose: LinePurpose.LoadRelay, index))
            .Concat(chargers.Select(charger => (charger.Item["relay"], LinePurpose.ChargerRelay, charger.Index)));
        foreach (var (line, purpose, index) in relays)
        {
            if (reader.Add(line, purpose, index) && !field.IsPresent)
                line.Error("There are no pins for this relay", "Add a section 'io' with an 'endpoint'");
        }

        return (new IoSpec(hasEmergencyStop, contactors), field.IsPresent ? reader.ToDevice(field) : null);
    }

    private bool Add(Field field, LinePurpose purpose, int index = 0)
    {
        if (field.WholeNumber(0, HighestLine) is not { } number)
            return false;
        if (_lines.Find(other => other.Line.Line == number).Field is { } other)
            field.Error($"Line {number} is already '{other.Key}', on line {other.Line} of this file", "Give each its own");
        _lines.Add((field, new IoLine(purpose, index, number)));
        return true;
    }

    private ContactorSpec ReadContactor(Field field, int index)
    {
        var section = field.Section();
        Add(section.Required("coil", "5"), LinePurpose.ContactorCoil, index);
        Add(section.Required("feedback", "6"), LinePurpose.ContactorFeedback, index);
        var time = section["precharge_time"].Duration("100ms", "1m");
        if (time is not null)
            section.Required("precharge", "13");
        return new ContactorSpec(
            field.KeyAsName(),
            Add(section["precharge"], LinePurpose.Precharge, index) ? time ?? TimeSpan.FromSeconds(2) : null
        );
    }

    private DeviceEntry ToDevice(Field field)
    {
        var io = field.Section();
        var lines = _lines.Select(entry => entry.Line).ToLookup(line => line.Purpose <= LinePurpose.ContactorFeedback);
        int[] activeLow = [.. io["active_low"].List().Select(item => item.WholeNumber(0, HighestLine)).OfType<int>()];
        foreach (var number in activeLow.Except(lines[false].Select(line => line.Line)))
            io["active_low"].Error($"Line {number} is no output", "List only outputs; inputs always close to ground");
        if (lines[false].Count() > IoProfile.MostOutputs)
            field.Error($"There are more than {IoProfile.MostOutputs} outputs", "Remove some");

        var profile = new IoProfile(
            [.. lines[true]],
            [.. lines[false].Select(line => line with { IsActiveLow = activeLow.Contains(line.Line) })]
        );
        var endpoint = DeviceReader.ReadEndpoint(io.Required("endpoint", "gpio://gpiochip0"), profile);
        return new DeviceEntry(
            field,
            DeviceRole.Io,
            endpoint is null ? null : new DeviceSpec("io", DeviceRole.Io, profile, endpoint),
            null
        );
    }
}
