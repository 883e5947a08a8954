using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;

namespace EdgeController.Fieldbus.Can;

/// <summary>What a virtual interface lacks is null.</summary>
internal sealed record CanInterfaceState(bool IsUp, string? BusState, int? Bitrate, int? RestartMs);

/// <summary>A SocketCAN interface, through iproute2.</summary>
internal static class CanInterface
{
    /// <summary>Leaves bus-off. That needs CAP_NET_ADMIN; without it, the interface's own restart-ms must do the job.</summary>
    public static void TryRestart(string name) =>
        RunIp(TimeSpan.FromMilliseconds(500), "link", "set", "dev", name, "type", "can", "restart");

    /// <returns>Null if there is no such CAN interface, or no iproute2.</returns>
    public static CanInterfaceState? Describe(string name) =>
        RunIp(TimeSpan.FromSeconds(10), "-details", "-json", "link", "show", "dev", name) is { } json ? Parse(json) : null;

    internal static CanInterfaceState? Parse(string json)
    {
        static JsonElement? At(JsonElement? node, params string[] path) =>
            path.Aggregate(node, (parent, key) => parent?.TryGetProperty(key, out var child) == true ? child : default(JsonElement?));
        var link = JsonElement.Parse(json)[0];
        var data = At(link, "linkinfo", "info_data");
        return At(link, "link_type")?.GetString() != "can"
            ? null
            : new(
                link.GetProperty("flags").EnumerateArray().Any(flag => flag.ValueEquals("UP")),
                At(data, "state")?.GetString(),
                At(data, "bittiming", "bitrate")?.GetInt32(),
                At(data, "restart_ms")?.GetInt32()
            );
    }

    private static string? RunIp(TimeSpan patience, params string[] arguments)
    {
        try
        {
            using var ip = Process.Start(
                new ProcessStartInfo("ip", arguments) { RedirectStandardError = true, RedirectStandardOutput = true }
            )!;
            if (ip.WaitForExit(patience))
                return ip.ExitCode == 0 ? ip.StandardOutput.ReadToEnd() : null;
            ip.Kill();
            return null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
