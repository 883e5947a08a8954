using System.CommandLine;
using EdgeController.Series;
using EdgeController.Simulation.Demand;
using EdgeController.Text;

namespace EdgeController.Commands;

/// <summary>The flags that choose the load and the sun of a simulation or a study.</summary>
internal sealed class DemandOptions(bool needsHours = false)
{
    private readonly DemandFiles _files = new();
    private readonly Option<double?> _loadKwh = Options.Number("--load-kwh", "Scale the load of the chosen span to this total.", 0, 1e9);
    private readonly Option<double?> _pvKwh = Options.Number("--pv-kwh", "Scale the PV of the chosen span to this total.", 0, 1e9);
    private readonly Option<double?> _seed = Options.Number("--seed", "Of synthetic data and errors. Default 1.", 0, int.MaxValue);

    /// <summary>Refuse data that does not show the course of a day.</summary>
    public bool NeedsHours { get; set; } = needsHours;

    public Option[] All => [_files.Data, .. _files.NeedData, _loadKwh, _pvKwh, _seed];

    public bool HasFile(ParseResult parsed) => parsed.GetValue(_files.Data) is not null;

    public bool NamesOrScalesLoad(ParseResult parsed) => _files.NamesLoad(parsed) || parsed.GetValue(_loadKwh) is not null;

    public int SeedOf(ParseResult parsed) => (int)(parsed.GetValue(_seed) ?? 1);

    /// <param name="invent">Makes synthetic data from a seed.</param>
    /// <param name="loadColumn">In place of the flag's.</param>
    /// <exception cref="InputException">The flags or the files cannot be used.</exception>
    public DemandProfile Read(ParseResult parsed, Func<int, DemandProfile> invent, string? loadColumn = null)
    {
        var profile =
            HasFile(parsed) ? _files.Read(parsed, loadColumn, NeedsHours)
            : Array.Find(_files.NeedData, option => parsed.GetResult(option) is not null) is { } stray
                ? throw Options.Usage($"{stray.Name} describes a data file, but none is given", "Add --data FILE")
            : invent(SeedOf(parsed));
        return profile with { Load = Scale(profile.Load, _loadKwh, parsed), Pv = Scale(profile.Pv, _pvKwh, parsed) };
    }

    private static PowerSeries Scale(PowerSeries series, Option<double?> total, ParseResult parsed) =>
        parsed.GetValue(total) switch
        {
            null => series,
            { } kwh when series.TotalKwh > 0 => series.Times(kwh / series.TotalKwh),
            _ => throw Options.Usage($"{total.Name} cannot scale a span that holds no energy", "Choose another span or column"),
        };
}
