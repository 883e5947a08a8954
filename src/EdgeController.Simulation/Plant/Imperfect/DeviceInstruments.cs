using EdgeController.Control.Equipment;
using EdgeController.Devices;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant.Imperfect;

/// <summary>The voltmeter, ammeter and wattmeter of one device, each with a full scale that fits the site.</summary>
internal sealed record DeviceInstruments(DeviceErrors Errors, Instrument Voltage, Instrument Current, Instrument Power)
{
    private const double MainsV = 230;

    public static Dictionary<string, DeviceInstruments> Of(Site site, Imperfections imperfections)
    {
        var seeds = new Random(imperfections.Seed);
        return site.Devices.ToDictionary(device => device.Name, device =>
        {
            var errors = imperfections.OfDevice(device.Name);
            var (scaleV, scaleW) = FullScaleOf(device, site.Spec);
            return new DeviceInstruments(
                errors,
                new Instrument(errors.Voltage, scaleV, seeds.Next()),
                new Instrument(errors.Current, scaleW / scaleV, seeds.Next()),
                new Instrument(errors.Current, scaleW, seeds.Next())
            );
        });
    }

    private static (double VoltageV, double PowerW) FullScaleOf(DeviceSpec device, SiteSpec site)
    {
        if (site.Converters.FirstOrDefault(converter => converter.Name == device.Name) is { } own)
            return (site.Bus.NominalV, own.RatingW);
        if (site.Batteries.FirstOrDefault(battery => battery.Bms.Contains(device.Name)) is { } watched)
            return (watched.NominalV, watched.CurrentLimits.SourceW / watched.Members);
        return device.Role == DeviceRole.Meter
            ? (MainsV, site.GridConverters.Sum(converter => converter.RatingW))
            : (site.Bus.NominalV, site.Loads.Sum(load => load.PowerW));
    }
}
