using EdgeController.Control.Supervision;

namespace EdgeController.Simulation.Faults;

/// <summary>The controller under test and its host, as far as a person at the bench can see and touch them.</summary>
internal interface IGateway : IDisposable
{
    /// <summary>Null while no service runs.</summary>
    SiteState? State { get; }

    /// <summary>Of all its runs so far.</summary>
    IReadOnlyList<(TimeSpan At, string Line)> Log { get; }

    string StateFolder { get; }

    void Start();

    void Stop();

    void Kill();

    void Reset();

    /// <summary>A stall, a fault of the clock, or one of the strategy.</summary>
    void Suffer(Fault fault, bool isActive);
}
