using System.Globalization;
using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

internal static class ConverterReader
{
    /// <returns>Null for a device that is no converter.</returns>
    public static ConverterSpec? Read(string name, DeviceRole? deviceRole, Section section, Topology topology)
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
        return usual with
        {
            RampWPerS = section["ramp_w_per_s"].Number(ratingW / 100, 1e9) ?? usual.RampWPerS,
            StartDelay = section["start_delay"].Duration("0s", "10m") ?? usual.StartDelay,
            StandbyDrawW = section["standby_w"].Number(0, ratingW / 10) ?? 0,
            SinkRatingW = usual.SinkRatingW > 0 ? section["sink_rating_w"].Number(50, ratingW) ?? ratingW : 0,
            MaxCurrentA = (role == ConverterRole.Module ? section["max_current_a"].Number(0.1, 5000) : null) ?? usual.MaxCurrentA,
            IsLockedOut = role == ConverterRole.Module && section["locked_out"].Flag() == true,
            MayRestOff = (role, topology) is (ConverterRole.Grid, Topology.HeldBus) && section["may_switch_off"].Flag() == true,
        };
    }

    private static LossCurve ReadLoss(Section section, QuadraticLoss typical)
    {
        var (loss, efficiency) = (section["loss"].Section(), section["efficiency"]);
        var quadratic = new QuadraticLoss(typical.RatingW, loss["a"].Number(0, 0.2) ?? typical.A, loss["b"].Number(0, 0.2) ?? typical.B, loss["c"].Number(0, 0.2) ?? typical.C);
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
        var points = new List<EfficiencyPoint>();
        foreach (var row in table.Section().Entries)
        {
            if (!double.TryParse(row.Key, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var percent) || percent is not (> 0 and <= 150))
                row.Error($"{UserText.Quote(row.Key)} is not a load in percent of the rating", "Write each row as 'load: efficiency', both in percent");
            else if (points.Exists(point => point.LoadW == ratingW * percent / 100))
                row.Error($"The load of {percent} % is given twice", "Remove one row");
            else
                points.Add(new EfficiencyPoint(ratingW * percent / 100, row.Percent(30, 100) ?? 1));
            if (!row.IsPresent)
                row.Error("This row has no efficiency", "Write it as 'load: efficiency', both in percent");
        }

        if (table.IsPresent && table.Section().Entries.Count is < 2 or > 64)
            table.Error("An efficiency table takes 2 to 64 rows", "Write them as 'load: efficiency', both in percent");
        return [.. points.OrderBy(point => point.LoadW)];
    }
}
