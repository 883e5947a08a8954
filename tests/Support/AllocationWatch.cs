using EdgeController.Control.Signals;
using EdgeController.Runtime.Cycle;

namespace EdgeController.Tests.Support;

/// <summary>Adds up what the controller's steps allocate.</summary>
internal sealed class AllocationWatch : ICycleTap
{
    private long _before;

    public long Bytes { get; set; }

    public void Sensed(SiteImage image) => _before = GC.GetAllocatedBytesForCurrentThread();

    public void Decided(SiteImage image, SiteCommands commands) => Bytes += GC.GetAllocatedBytesForCurrentThread() - _before;
}
