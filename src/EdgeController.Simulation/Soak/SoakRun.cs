using EdgeController.Runtime.Cycle;
using EdgeController.Simulation.Scenarios;
using EdgeController.Simulation.VirtualTime;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Simulation.Soak;

public static class SoakRun
{
    /// <summary>Without a site, the seed also picks one of the reference sites.</summary>
    public static string ReferenceSiteOf(int seed) =>
        SiteLibrary.Names.Order(StringComparer.Ordinal).ElementAt(seed % SiteLibrary.Names.Count);

    /// <param name="siteName">A reference name, or a whole path.</param>
    /// <exception cref="InputException">The site has errors.</exception>
    public static Scenario ScenarioOf(string siteName, int seed, TimeSpan duration) =>
        SoakWriter.Write(siteName, seed, duration).ToScenario($"soak-{seed}.yaml");

    public static ScenarioResult Of(string siteName, int seed, TimeSpan duration, ICycleTap? tap = null) =>
        VirtualRun.Of(ScenarioOf(siteName, seed, duration), isTraced: false, tap);

    /// <summary>A short scenario that fails as this seed did.</summary>
    internal static Scenario Shrunk(string siteName, int seed, TimeSpan duration, Failure failure) =>
        Shrinker.Shrink(SoakWriter.Write(siteName, seed, duration), failure, $"soak-{seed}-short.yaml");
}
