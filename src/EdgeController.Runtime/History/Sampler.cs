using EdgeController.Control.Equipment;
using EdgeController.Runtime.Monitoring;
using NodaTime;

namespace EdgeController.Runtime.History;

/// <summary>One signal over a span. A count of zero means that it was not measured.</summary>
internal readonly record struct Spread(int Count, double Mean, double Least, double Most)
{
    public Spread With(double? value) =>
        value is not { } known ? this
        : Count == 0 ? new(1, known, known, known)
        : new(Count + 1, Mean + (known - Mean) / (Count + 1), Math.Min(Least, known), Math.Max(Most, known));
}

/// <param name="AtS">Its beginning, in Unix time.</param>
/// <param name="Values">One for each signal.</param>
internal sealed record Sample(long AtS, Spread[] Values);

/// <summary>Gathers the cycles of each ten seconds into one sample.</summary>
internal sealed class Sampler(SiteSpec site)
{
    public const int StepS = 10;

    private Sample? _open;

    public IReadOnlyList<string> Signals { get; } =
    [
        "load_w",
        "pv_w",
        "grid_w",
        "battery_w",
        "bus_v",
        "soc_percent",
        .. site.Converters.SelectMany(converter => new[] { $"{converter.Name}.power_w", $"{converter.Name}.temperature_c" }),
        .. site.Batteries.Where(_ => site.Batteries.Count > 1).Select(battery => $"{battery.Name}.soc_percent"),
    ];

    /// <returns>The sample that has just ended, if one has.</returns>
    public Sample? Add(SiteSnapshot snapshot, Flows flows, Instant time)
    {
        var atS = time.ToUnixTimeSeconds() / StepS * StepS;
        var ended = atS == _open?.AtS ? null : Close();
        var (values, next) = ((_open ??= new(atS, new Spread[Signals.Count])).Values, 0);
        void Take(params ReadOnlySpan<double?> readings)
        {
            foreach (var reading in readings)
                values[next] = values[next++].With(reading);
        }

        Take(flows.LoadW, flows.PvW, flows.GridW, flows.BatteryW, snapshot.Control.BusV, 100 * snapshot.Control.Soc);
        foreach (var device in snapshot.Devices)
        {
            if (device.Converter is { } converter)
                Take(converter.PowerW, converter.TemperatureC);
        }

        for (var i = 0; next < values.Length; i++)
            Take(100 * snapshot.Batteries[i].Soc);
        return ended;
    }

    public Sample? Close()
    {
        (var ended, _open) = (_open, null);
        return ended;
    }
}
