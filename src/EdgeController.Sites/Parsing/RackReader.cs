using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

internal static class RackReader
{
    private const int MostModules = 32;
    private const int MostRows = 200;
    private static readonly TimeSpan Week = TimeSpan.FromDays(7);

    public static RackSettings Read(Section root, IReadOnlyList<DeviceEntry> devices)
    {
        var (rack, usual) = (root["rack"].Section(), new RackSettings());
        var dispatch = rack.Required("dispatch", "peak-cutting").Choice<RackDispatchKind>();
        Field Needed(RackDispatchKind by, string key, string example) => dispatch == by ? rack.Required(key, example) : rack[key];
        var settings = new RackSettings
        {
            Dispatch = dispatch ?? RackDispatchKind.Fixed,
            SetpointW = Needed(RackDispatchKind.Fixed, "setpoint_w", "5000").Number(-1e7, 1e7) ?? 0,
            PeakW = Needed(RackDispatchKind.PeakCutting, "peak_w", "50000").Number(0, 1e8) ?? 0,
            Timetable = ReadTimetable(
                Needed(RackDispatchKind.Timetable, "timetable", "[{days: mon-fri, from: 10:00, to: 12:00, power_w: 5000}]")
            ),
            GridChargeSoc = rack["grid_charge_percent"].Percent() ?? usual.GridChargeSoc,
            Order = rack["selection"].Choice<ModuleOrder>() ?? usual.Order,
            PreferBelowC = rack["prefer_below_c"].Number(0, 150) ?? usual.PreferBelowC,
            DerateC = rack["derate_c"].Number(30, 150) ?? usual.DerateC,
            TripC = rack["trip_c"].Number(30, 160) ?? usual.TripC,
            RotateAfter = rack["rotate_after"].Duration("1m", "30d") ?? usual.RotateAfter,
        };

        if (settings.TripC <= settings.DerateC)
            rack["trip_c"].Error($"The modules would trip before they derate at {settings.DerateC} C", "Keep trip_c above derate_c");
        if (
            dispatch is not (null or RackDispatchKind.Fixed or RackDispatchKind.Timetable)
            && !devices.Any(device => device.Role is DeviceRole.Meter or null)
        )
        {
            rack["dispatch"]
                .Error(
                    $"{(dispatch == RackDispatchKind.PeakCutting ? "Peak cutting" : "This dispatch")} needs the site's meter",
                    "Add a device with 'role: meter'"
                );
        }

        if (dispatch == RackDispatchKind.Timetable)
            root.Required("zone", "Asia/Seoul");
        foreach (var extra in devices.Where(device => device.Role == DeviceRole.PcsModule).Skip(MostModules).Take(1))
            extra.Field.Error($"A rack takes at most {MostModules} modules", "Remove this one and those after it");
        return settings;
    }

    private static List<TimetableEntry> ReadTimetable(Field field)
    {
        var entries = new List<(TimetableEntry Entry, int Line)>();
        if (field.List().Count > MostRows)
            field.Error($"The timetable has more than {MostRows} rows", "Merge rows by listing their days together");
        foreach (var row in field.List().Take(MostRows))
        {
            var section = row.Section();
            var (from, to) = (ReadTime(section.Required("from", "10:00")), ReadTime(section.Required("to", "12:00")));
            var powerW = section.Required("power_w", "5000").Number(-1e7, 1e7) ?? 0;
            var days = section["days"].IsPresent ? CalendarWords.ReadDays(section["days"], withHoliday: false) : Enumerable.Range(0, 7);
            foreach (var day in days.Where(_ => from is not null && to is not null))
            {
                // An end at or before the start lies in the next day.
                var entry = new TimetableEntry(
                    TimeSpan.FromDays(day) + from!.Value,
                    TimeSpan.FromDays(day + (to <= from ? 1 : 0)) + to!.Value,
                    powerW
                );
                if (entries.Find(other => Overlap(other.Entry, entry)) is { Entry: not null, Line: var line })
                    row.Error($"This row overlaps the one on line {line}", "Shorten one of them");
                entries.Add((entry, row.Line));
            }
        }

        return [.. entries.Select(entry => entry.Entry)];
    }

    private static bool Overlap(TimetableEntry a, TimetableEntry b) =>
        new[] { -Week, TimeSpan.Zero, Week }.Any(shift => a.From < b.Until + shift && b.From + shift < a.Until);

    private static TimeSpan? ReadTime(Field field)
    {
        if (field.Text() is not { } text)
            return null;
        if (CalendarWords.ParseTime(text) is { } time)
            return time;
        field.Error($"{UserText.Quote(text)} is not a time of day", "Write it like 09:30, from 00:00 to 24:00");
        return null;
    }
}
