using EdgeController.Control.Signals;

namespace EdgeController.Runtime.Cycle;

/// <summary>Sees what goes into the controller and what comes out. It runs in the cycle, so it may not wait or allocate.</summary>
public interface ICycleTap
{
    void Sensed(SiteImage image);

    void Decided(SiteImage image, SiteCommands commands);
}
