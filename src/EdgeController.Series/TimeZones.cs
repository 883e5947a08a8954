using NodaTime;

namespace EdgeController.Series;

internal static class TimeZones
{
    /// <summary>By its name in the tz database, in any letter case.</summary>
    /// <returns>Null if there is none such.</returns>
    public static DateTimeZone? Find(string id)
    {
        // The database takes time and memory to load, and many sites need none.
        if (id.Equals("UTC", StringComparison.OrdinalIgnoreCase))
            return DateTimeZone.Utc;
        var zones = DateTimeZoneProviders.Tzdb;
        var known = zones.Ids.FirstOrDefault(other => other.Equals(id, StringComparison.OrdinalIgnoreCase));

        // The database also makes zones such as UTC+09, which it does not list.
        return zones.GetZoneOrNull(known ?? id.ToUpperInvariant());
    }
}
