using EdgeController.Series;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using NodaTime;

namespace EdgeController.Planning;

internal static class Zones
{
    /// <returns>Null when it is absent, or after reporting that it is unknown.</returns>
    public static DateTimeZone? Read(Field field)
    {
        if (field.Text() is not { } id)
            return null;
        var zone = TimeZones.Find(id);
        if (zone is null)
            field.Error($"There is no time zone {UserText.Quote(id)}", "Write it like Europe/Berlin or Asia/Seoul");
        return zone;
    }
}
