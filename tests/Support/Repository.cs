using EdgeController.Series;
using EdgeController.Text;

namespace EdgeController.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>A measured file or capture. They are not ours to ship, so without them the test is skipped.</summary>
    public static string Reference(string relativePath)
    {
        var path = Path.Combine(
            Environment.GetEnvironmentVariable("EDGE_REFERENCE_DATA") ?? Path.Combine(Root, "..", "shared"),
            relativePath
        );
        Assert.SkipUnless(Path.Exists(path), $"The reference file {relativePath} is absent; EDGE_REFERENCE_DATA names its folder.");
        return path;
    }

    public static PowerSeries MeasuredHouse(string column) =>
        SeriesFile
            .Read(
                TextSource.At(Reference("data/opsd_residential3_15min.csv"), SeriesFile.MostMegabytes),
                column,
                new() { Unit = SeriesUnit.KWh }
            )
            .Series;

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "EdgeController.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
