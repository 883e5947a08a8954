using System.Runtime.InteropServices;

namespace EdgeController.Runtime.Cycle;

internal static partial class RealTimePriority
{
    private const int Fifo = 1;

    // Without this, threads that the runtime starts from ours, such as its compiler's, would inherit the priority.
    private const int ResetOnFork = 0x4000_0000;

    // Below the kernel's interrupt threads (50), on which the buses depend.
    private const int Priority = 49;

    /// <summary>Needs CAP_SYS_NICE or a real-time limit (LimitRTPRIO).</summary>
    public static bool TryRaiseThisThread() => OperatingSystem.IsLinux() && SetScheduler(0, Fifo | ResetOnFork, Priority) == 0;

    [LibraryImport("libc", EntryPoint = "sched_setscheduler")]
    private static partial int SetScheduler(int thread, int policy, in int priority);
}
