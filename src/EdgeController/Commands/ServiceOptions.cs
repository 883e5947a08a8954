using System.CommandLine;

namespace EdgeController.Commands;

/// <summary>The flags of <c>run</c>, which <c>demo</c> takes too.</summary>
internal sealed class ServiceOptions
{
    public Option<TimeSpan?> For { get; } = Options.For();

    public Option<TimeSpan?> Period { get; } =
        Options.Duration("--period", "The cycle's period, in place of the site file's.", "10ms", "10s");

    public Option<bool> Observe { get; } = new("--observe") { Description = "Read and decide, but never write to a device." };

    public Option<string?> State { get; } = Options.State();

    public Option<bool> Json { get; } = Options.Json();

    public IEnumerable<Option> All => [For, Period, Observe, State, Json];
}
