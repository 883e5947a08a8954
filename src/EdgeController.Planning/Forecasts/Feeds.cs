using EdgeController.Text;
using NodaTime;

namespace EdgeController.Planning.Forecasts;

/// <summary>Prices, and forecasts in kW, that come from outside: from files, or through the API. They outrank the tariff's table and our own forecast.</summary>
internal sealed class Feeds
{
    private readonly Dictionary<SeriesSource, (DateTime WrittenAt, long Length, Interval? Within, Diagnostic? Problem)> _seen = [];

    public Quarters Buy { get; } = new();

    public Quarters Sell { get; } = new();

    public Quarters LoadKw { get; } = new();

    public Quarters PvKw { get; } = new();

    /// <summary>Of the files as they were last found. What was read from them before still counts.</summary>
    public IReadOnlyList<Diagnostic> Problems { get; private set; } = [];

    /// <summary>Reads each file that has changed.</summary>
    /// <param name="within">The span that is worth keeping; null for all.</param>
    /// <returns>Whether any was read.</returns>
    public bool Refresh(PlanSettings settings, Interval? within = null)
    {
        (SeriesSource? Source, Quarters Into)[] feeds =
        [
            (settings.Tariff.Buy.Source, Buy),
            (settings.Tariff.Sell.Source, Sell),
            (settings.LoadForecast, LoadKw),
            (settings.PvForecast, PvKw),
        ];
        var changed = feeds.Where(feed => feed.Source is { } source && HasChanged(source, within)).ToList();
        changed.ForEach(feed => Read(feed.Source!, feed.Into, within));
        Problems = [.. feeds.Select(feed => feed.Source is null ? null : _seen[feed.Source].Problem).OfType<Diagnostic>().Distinct()];
        return changed.Count > 0;
    }

    public void Trim(int present, int count) => Array.ForEach([Buy, Sell, LoadKw, PvKw], series => series.Trim(present, count));

    private static (DateTime, long) StampOf(string path) =>
        new FileInfo(path) is { Exists: true } file ? (file.LastWriteTimeUtc, file.Length) : default;

    private bool HasChanged(SeriesSource source, Interval? within) =>
        !_seen.TryGetValue(source, out var seen) || (seen.WrittenAt, seen.Length) != StampOf(source.Path) || seen.Within != within;

    private void Read(SeriesSource source, Quarters into, Interval? within)
    {
        // Stamped first, so a file that is being written is read again.
        var (writtenAt, length) = StampOf(source.Path);
        _seen[source] = (writtenAt, length, within, null);
        try
        {
            into.Merge(source.Load(), within);
        }
        catch (Exception e) when (e is InputException or IOException)
        {
            var problem = (e as InputException)?.Errors[0] ?? new(source.Path, 0, "The file cannot be read", "Check its permissions");
            _seen[source] = (writtenAt, length, within, problem);
        }
    }
}
