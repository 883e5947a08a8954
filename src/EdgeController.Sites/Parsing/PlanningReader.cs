using EdgeController.Control.Equipment;
using EdgeController.Planning;
using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Tariffs;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using NodaTime;

namespace EdgeController.Sites.Parsing;

internal static class PlanningReader
{
    public static PlanSettings? Read(Section root, SiteSpec site, DateTimeZone zone, TextFile file, Findings findings)
    {
        if ((site.IsPlanned ? root.Required("planning", "{tariff: tariff.yaml}") : root["planning"]) is not { IsPresent: true } field)
            return null;
        if (findings.ErrorCount == 0 && site.IsPlanned && !SiteModel.CanPlan(site))
            field.Error("Planning needs one battery and a way to the grid", "Choose another dispatch");

        var (section, folder) = (field.Section(), Path.GetDirectoryName(file.Name) ?? "");
        var (tariff, forecast) = (
            ReadTariff(section.Required("tariff", "tariff.yaml"), zone, file, findings),
            section["forecast"].Section()
        );
        var usual = new PlanSettings(tariff!);
        var settings = usual with
        {
            WearPerKwh = section["wear_per_kwh"].Number(0, 1e9),
            ReserveSoc = section["reserve_percent"].Percent(0, 100 * site.Battery?.Window.Max ?? 100) ?? 0,
            Horizon = section["horizon"].Duration("2h", "48h") ?? usual.Horizon,
            Analogues = section["past_days"].WholeNumber(1, SiteRecord.Days) ?? usual.Analogues,
            WeatherPersistence = section["weather_persistence"].Number(0, 0.5) ?? usual.WeatherPersistence,
            LoadForecast = SeriesSource.ReadPower(forecast, "load", folder, zone),
            PvForecast = SeriesSource.ReadPower(forecast, "pv", folder, zone),
            TrustsClock = section["trust_clock"].Flag() ?? false,
        };
        if (section["forecast"].IsPresent && settings is { LoadForecast: null, PvForecast: null })
            forecast.Required("load", "load_kw");
        if (site.Topology == Topology.Rack && settings is { LoadForecast: null, PvForecast: not null })
            forecast["pv"].Error("A rack knows only load less PV, so it cannot learn the load alone", "Give the load's column too");
        if (
            site.IsPlanned
            && tariff?.Calendar.Zone == zone
            && !root["zone"].IsPresent
            && tariff is not { Buy.Rows.Count: <= 1, Sell.Rows.Count: <= 1 }
        )
        {
            section["tariff"].Warn("The tariff's hours are taken as UTC", "Give the site or the tariff a 'zone', such as Europe/Berlin");
        }

        return tariff is null ? null : settings;
    }

    private static Tariff? ReadTariff(Field field, DateTimeZone zone, TextFile site, Findings findings)
    {
        if (field.IsSection)
            return TariffReader.Read(field.Section(), site.Name, zone);
        try
        {
            return field.Text() is { } name
                ? TariffReader.Read(TariffReader.Open(name, Path.GetDirectoryName(site.Name) ?? ""), zone, findings)
                : null;
        }
        catch (InputException e)
        {
            field.Error($"{e.Errors[0].File}: {e.Errors[0].Message}", e.Errors[0].Remedy);
            return null;
        }
    }
}
