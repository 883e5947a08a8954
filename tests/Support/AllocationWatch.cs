using EdgeController.Control.Signals;
using EdgeController.Runtime.Cycle;

namespace EdgeController.Tests.Support;

/// <summary>Adds up what the controller's steps allocate.</summary>
internal sealed class AllocationWatch : ICycleTap
{
    private long _bytesBefore;
    private TimeSpan _pausedBefore;

    public long Bytes { get; set; }

    public void Sensed(SiteImage image)
    {
        _pausedBefore = GC.GetTotalPauseDuration();
        _bytesBefore = GC.GetAllocatedBytesForCurrentThread();
    }

    // A collection for another test counts the unused rest of this thread's buffer as allocated, so that step is left out.
    public void Decided(SiteImage image, SiteCommands commands)
    {
        var bytes = GC.GetAllocatedBytesForCurrentThread() - _bytesBefore;
        if (bytes > 0 && GC.GetTotalPauseDuration() == _pausedBefore)
            Bytes += bytes;
    }
}
