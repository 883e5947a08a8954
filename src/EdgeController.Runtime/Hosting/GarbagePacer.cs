using EdgeController.Fieldbus.Timing;

namespace EdgeController.Runtime.Hosting;

/// <summary>A garbage collection stops every thread. This one comes just after a cycle, before the runtime picks a moment of its own.</summary>
internal sealed class GarbagePacer
{
    // Well below the young generation's size, which the program's project sets.
    private const long DueAfterBytes = 768 << 10;

    private volatile bool _hasSettled;
    private int _collections;
    private long _allocatedBytes;

    /// <summary>Of the collections since the start has settled. Of several between two calls, only the last is seen.</summary>
    public TimeSpan LongestPause { get; private set; }

    /// <summary>What the start has made grows old now, so that no collection has to move it while cycles run.</summary>
    public void Settle()
    {
        GC.Collect();
        GC.Collect();
        BeginAnew();
        _hasSettled = true;
    }

    public void CollectIfDue()
    {
        if (!_hasSettled)
            return;
        if (GC.CollectionCount(0) == _collections && GC.GetTotalAllocatedBytes() - _allocatedBytes >= DueAfterBytes)
            GC.Collect(0);
        if (GC.CollectionCount(0) == _collections)
            return;
        LongestPause = Times.Max(LongestPause, GC.GetGCMemoryInfo().PauseDurations[0]);
        BeginAnew();
    }

    private void BeginAnew() => (_collections, _allocatedBytes) = (GC.CollectionCount(0), GC.GetTotalAllocatedBytes());
}
