using EdgeController.Control.Equipment;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

internal static class LoadReader
{
    private const int MostLoads = 48;

    public static IReadOnlyList<LoadSpec> Read(Field loads)
    {
        var entries = loads.Section().Entries;
        if (entries.Count > MostLoads)
            loads.Error($"There are {entries.Count} loads", $"A site takes at most {MostLoads}");
        return
        [
            .. entries.Select(field => new LoadSpec(
                field.KeyAsName(),
                field.Section()["priority"].WholeNumber(1, 100) ?? 1,
                field.Section().Required("power_w", "2000").Number(1, 1e6) ?? 1,
                field.Section()["shed_below_percent"].Percent(0, 85) ?? 0,
                field.Section()["relay"].IsPresent
            )),
        ];
    }
}
