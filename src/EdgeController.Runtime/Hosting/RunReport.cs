using EdgeController.Control.Supervision;
using EdgeController.Runtime.Cycle;

namespace EdgeController.Runtime.Hosting;

/// <summary>The account of a finished run.</summary>
/// <param name="State">The state in which the request to stop found the site.</param>
/// <param name="CycleAllocatedBytes">On the cycle's thread, after warm-up.</param>
public sealed record RunReport(
    SiteState State,
    bool FallbackConfirmed,
    long Cycles,
    long Overruns,
    TimeSpan Period,
    Lateness Lateness,
    bool HadRealTimePriority,
    long CycleAllocatedBytes,
    long ModbusTcpTransactions,
    long ModbusRtuTransactions,
    long CanFrames
);
