using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Monitoring;
using EdgeController.Sites;

namespace EdgeController.Commissioning.Benches;

public enum HandAction
{
    PressEmergencyStop,
    ReleaseEmergencyStop,
    PressReset,
}

/// <summary>A site under test, real or simulated, whose cycles run only when the procedure asks for them.</summary>
public interface IBench : IDisposable
{
    Site Site { get; }

    bool IsSimulated { get; }

    /// <summary>Starts a new controller, in place of any before it.</summary>
    ControlLoop Connect(bool observeOnly);

    SiteSnapshot RunCycle();

    /// <summary>The person has been asked to do this. In a simulation there is none, so the bench does it.</summary>
    void Expect(HandAction action);
}
