using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

internal static class ConverterReader
{
    /// <returns>Null for a device that is no converter.</returns>
    public static ConverterSpec? Read(string name, DeviceRole? deviceRole, Section section, Topology topology, BusSpec bus)
    {
        if (deviceRole is not <= DeviceRole.PcsModule)
            return null;
        var ratingW = section.Required("rating_w", "6000").Number(50, 1e6) ?? 1e6;
        var (role, typical) = deviceRole switch
        {
            DeviceRole.GridConverter => (ConverterRole.Grid, QuadraticLoss.TypicalGridConverter(ratingW)),
            DeviceRole.BatteryConverter => (ConverterRole.Battery, QuadraticLoss.TypicalBatteryConverter(ratingW)),
            DeviceRole.PcsModule => (ConverterRole.Module, QuadraticLoss.TypicalGridConverter(ratingW)),
            DeviceRole.PvCharger => (ConverterRole.Charger, QuadraticLoss.TypicalPvConverter(ratingW)),
            _ => (ConverterRole.Pv, QuadraticLoss.TypicalPvConverter(ratingW)),
        };
        var usual = new ConverterSpec(name, role, ratingW, ReadLoss(section, typical));

        // Under droop the cables decide the sharing and its stability, so they cannot be guessed.
        var cable = (role, topology) is (ConverterRole.Battery, Topology.Droop)
            ? section.Required("cable_ohm", "0.3")
            : section["cable_ohm"];
        return usual with
        {
            RampWPerS = section["ramp_w_per_s"].Number(ratingW / 100, 1e9) ?? usual.RampWPerS,
            StartDelay = section["start_delay"].Duration("0s", "10m") ?? usual.StartDelay,
            StandbyDrawW = section["standby_w"].Number(0, ratingW / 10) ?? 0,
            CableOhm = role == ConverterRole.Module ? 0 : cable.Number(0.0001, 10) ?? 0.03 * Math.Pow(bus.NominalV / 380, 2),
            SinkRatingW = usual.SinkRatingW > 0 ? section["sink_rating_w"].Number(50, ratingW) ?? ratingW : 0,
            MaxCurrentA = (role == ConverterRole.Module ? section["max_current_a"].Number(0.1, 5000) : null) ?? usual.MaxCurrentA,
            IsLockedOut = role == ConverterRole.Module && section["locked_out"].Flag() == true,
            MayRestOff = (role, topology) is (ConverterRole.Grid, Topology.HeldBus) && section["may_switch_off"].Flag() == true,
        };
    }

    private static LossCurve ReadLoss(Section section, QuadraticLoss typical)
    {
        var (loss, efficiency) = (section["loss"].Section(), section["efficiency"]);
        var quadratic = new QuadraticLoss(
            typical.RatingW,
            loss["a"].Number(0, 0.2) ?? typical.A,
            loss["b"].Number(0, 0.2) ?? typical.B,
            loss["c"].Number(0, 0.2) ?? typical.C
        );
        if (!efficiency.IsPresent)
            return quadratic;
        if (section["loss"].IsPresent)
            efficiency.Error("The losses are given twice", "Keep either 'loss' or 'efficiency'");
        var source = ReadTable(efficiency.Section().Required("source", "{10: 95.2, 50: 97.4, 100: 96.9}"), typical.RatingW);
        var sink = efficiency.Section()["sink"].IsPresent ? ReadTable(efficiency.Section()["sink"], typical.RatingW) : source;
        return source.Count > 0 && sink.Count > 0 ? new TableLoss(source, sink) : quadratic;
    }

    private static List<EfficiencyPoint> ReadTable(Field table, double ratingW)
    {
        var rows = table.Section().NumberTable("load: efficiency, both in percent", keys: (0.1, 150), values: (30, 100));
        if (table.IsPresent && table.Section().Entries.Count is < 2 or > 64)
            table.Error("An efficiency table takes 2 to 64 rows", "Write them as 'load: efficiency', both in percent");
        return [.. rows.Select(row => new EfficiencyPoint(ratingW * row.Key / 100, row.Value / 100))];
    }
}
