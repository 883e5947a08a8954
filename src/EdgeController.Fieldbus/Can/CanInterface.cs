using System.ComponentModel;
using System.Diagnostics;

namespace EdgeController.Fieldbus.Can;

internal static class CanInterface
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    /// <summary>Asks iproute2 to leave bus-off. That needs CAP_NET_ADMIN; without it, the interface's own restart-ms must do the job.</summary>
    public static void TryRestart(string name)
    {
        try
        {
            using var ip = Process.Start(
                new ProcessStartInfo("ip", ["link", "set", "dev", name, "type", "can", "restart"]) { RedirectStandardError = true }
            );
            if (ip?.WaitForExit(Patience) == false)
                ip.Kill();
        }
        catch (Win32Exception)
        {
            // No iproute2: the port goes on reporting bus-off.
        }
    }
}
