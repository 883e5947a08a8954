using EdgeController.Text;
using NodaTime;

namespace EdgeController.Planning.Forecasts;

/// <summary>Prices, and forecasts in kW, that come from outside: from files, or through the API. They outrank the tariff's table and our own forecast.</summary>
internal sealed class Feeds
{
    private const int RefreshesPerRetry = 12;

    private readonly Dictionary<SeriesSource, (DateTime WrittenAt, long Length, Interval? Within, Diagnostic? Problem)> _seen = [];
    private int _refreshes;

    public Quarters Buy { get; } = new();

    public Quarters Sell { get; } = new();

    public Quarters LoadKw { get; } = new();

    public Quarters PvKw { get; } = new();

    /// <summary>The file that each of the four, in that order, is fed by; empty for none. When that changes, what it held is dropped.</summary>
    public string[] Origins { get; } = ["", "", "", ""];

    /// <summary>Of the files as they were last found. What was read from them before still counts.</summary>
    public IReadOnlyList<Diagnostic> Problems { get; private set; } = [];

    /// <summary>Reads each file that has changed.</summary>
    /// <param name="within">The span that is worth keeping; null for all.</param>
    /// <returns>Whether anything is new.</returns>
    public bool Refresh(PlanSettings settings, Interval? within = null)
    {
        (SeriesSource? Source, Quarters Into)[] feeds =
        [
            (settings.Tariff.Buy.Source, Buy),
            (settings.Tariff.Sell.Source, Sell),
            (settings.LoadForecast, LoadKw),
            (settings.PvForecast, PvKw),
        ];
        var isNew = false;
        _refreshes++;

        // Asked first, since one column may feed both prices.
        var changed = Array.ConvertAll(feeds, feed => feed.Source is { } source && HasChanged(source, within));
        foreach (var (i, (source, into)) in feeds.Index())
        {
            var hasMoved = Origins[i] != (source?.Origin ?? "");
            if (hasMoved)
                into.Clear();
            Origins[i] = source?.Origin ?? "";
            isNew |= (source is not null && (hasMoved || changed[i]) && TryRead(source, into, within)) || hasMoved;
        }

        Problems = [.. feeds.Select(feed => feed.Source is null ? null : _seen[feed.Source].Problem).OfType<Diagnostic>().Distinct()];
        return isNew;
    }

    public void Trim(int present, int count) => Array.ForEach([Buy, Sell, LoadKw, PvKw], series => series.Trim(present, count));

    private static (DateTime, long) StampOf(string path)
    {
        try
        {
            var file = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
            return (file.LastWriteTimeUtc, file.Length);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }

    private bool HasChanged(SeriesSource source, Interval? within) =>
        !_seen.TryGetValue(source, out var seen)
        || (seen.WrittenAt, seen.Length) != StampOf(source.Path)
        || seen.Within != within
        || (seen.Problem is not null && _refreshes % RefreshesPerRetry == 0);

    private bool TryRead(SeriesSource source, Quarters into, Interval? within)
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

        return _seen[source].Problem is null;
    }
}
