using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.Monitoring;

namespace EdgeController.Simulation.Faults;

/// <param name="LoadW">As it goes into history and the counters; null where it says that it does not know.</param>
internal sealed record GatewayReport(IReadOnlyList<Alarm> Alarms, double? LoadW);

/// <summary>The controller under test and its host, as far as a person at the bench can see and touch them.</summary>
internal interface IGateway : IDisposable
{
    /// <summary>Null while no service runs.</summary>
    SiteState? State { get; }

    /// <summary>Of all its runs so far.</summary>
    IReadOnlyList<(TimeSpan At, string Line)> Log { get; }

    /// <summary>What it tells its user just now. Null where the bench cannot see that.</summary>
    GatewayReport? Report { get; }

    string StateFolder { get; }

    void Start();

    void Stop();

    void Kill();

    void Reset();

    /// <summary>Replaces all standing orders of the operator.</summary>
    void Instruct(Orders orders);

    /// <summary>A stall, a fault of the clock, or one of the strategy.</summary>
    void Suffer(Fault fault, bool isActive);
}
