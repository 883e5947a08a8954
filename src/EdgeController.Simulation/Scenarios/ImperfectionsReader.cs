using EdgeController.Simulation.Plant.Imperfect;
using EdgeController.Sites;
using EdgeController.Text.Yaml;

namespace EdgeController.Simulation.Scenarios;

/// <summary>Reads a scenario's <c>plant</c> section. What it names replaces what the seed would draw.</summary>
internal static class ImperfectionsReader
{
    private enum Errors
    {
        None,
        Typical,
    }

    public static Imperfections Read(Section plant, Site site, int seed)
    {
        var drawn = plant["errors"].Choice<Errors>() == Errors.Typical ? TypicalErrors.For(site, seed) : Imperfections.None;
        var devices = plant["devices"].Section();
        var batteries = plant["batteries"].Section();
        return new Imperfections(
            site.Devices.ToDictionary(device => device.Name, device => Read(devices[device.Name].Section(), drawn.OfDevice(device.Name))),
            site.Spec.Batteries.ToDictionary(own => own.Name, own => Read(batteries[own.Name].Section(), drawn.OfBattery(own.Name))),
            seed
        );
    }

    private static DeviceErrors Read(Section device, DeviceErrors drawn) =>
        new()
        {
            Voltage = Read(device["voltage"].Section(), drawn.Voltage),
            Current = Read(device["current"].Section(), drawn.Current),
            Lag = device["lag"].Duration("0s", "1m") ?? drawn.Lag,
            LossPart = device["loss_percent"].Percent(0, 500) ?? drawn.LossPart,
            DeliveredPart = device["delivers_percent"].Percent() ?? drawn.DeliveredPart,
        };

    private static InstrumentError Read(Section instrument, InstrumentError drawn) =>
        new(
            instrument["gain_percent"].Percent(-50, 50) ?? drawn.Gain,
            instrument["offset_percent"].Percent(-50, 50) ?? drawn.Offset,
            instrument["noise_percent"].Percent(0, 50) ?? drawn.Noise,
            instrument["resolution_percent"].Percent(0, 50) ?? drawn.Resolution
        );

    private static BatteryErrors Read(Section battery, BatteryErrors drawn) =>
        new()
        {
            CapacityPart = battery["capacity_percent"].Percent(10, 200) ?? drawn.CapacityPart,
            ResistancePart = battery["resistance_percent"].Percent(10, 1000) ?? drawn.ResistancePart,
            SocError = battery["soc_error_percent"].Percent(-50, 50) ?? drawn.SocError,
            SocDriftPerHour = battery["soc_drift_percent_per_h"].Percent(-100, 100) ?? drawn.SocDriftPerHour,
            NarrowsBy = battery["narrows_by"].Choice<Narrowing>() ?? drawn.NarrowsBy,
        };
}
