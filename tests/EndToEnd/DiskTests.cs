using System.Text.Json;
using EdgeController.Runtime.History;
using EdgeController.Runtime.Monitoring;

namespace EdgeController.Tests.EndToEnd;

[Collection<RealTime>]
public sealed class DiskTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Site => _scratch.Write("site.yaml", House.Text() + "history: {batch: 1s}\n");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_kill_leaves_the_history_whole_up_to_the_last_batch()
    {
        var keptKwh = 0.0;
        for (var run = 0; run < 3; run++)
        {
            using var demo = new Demo(Site, "--state", _scratch["state"], "--speed", "1000");
            var wal = new FileInfo(_scratch["state/house.history.db-wal"]);
            demo.Process.WaitUntil(() =>
                demo.Status.GetProperty("energy_kwh").GetProperty("pv") is { ValueKind: JsonValueKind.Number } pv
                && pv.GetDouble() > keptKwh + 0.1
            );

            // The first write may be of a batch that was already closing, so wait for the start of a second.
            for (var batches = 0; batches < 2; batches++)
            {
                Thread.Sleep(batches * 300);
                var before = File.GetLastWriteTimeUtc(wal.FullName);
                demo.Process.WaitUntil(() => File.GetLastWriteTimeUtc(wal.FullName) != before);
            }

            demo.Process.Signal(Child.Kill);
            demo.Process.WaitForExit();
            using var store = new HistoryStore(_scratch["state/house.history.db"], new(), []);
            Assert.Equal(["ok"], store.Query("PRAGMA integrity_check", row => row.GetString(0)));
            Assert.InRange(store.EnergyKwh[(int)Counter.Pv], keptKwh + 0.05, 1000);
            keptKwh = store.EnergyKwh[(int)Counter.Pv];
        }
    }

    [Theory]
    [InlineData("cat /dev/zero > $0/filler; echo ready; read go; rm $0/filler")]
    [InlineData("mount -o remount,ro $0; echo ready; read go; mount -o remount,rw $0")]
    public void A_full_or_read_only_disk_is_an_alarm_and_control_goes_on_until_it_is_mended(string spoilThenMend)
    {
        using (var probe = new Child("unshare", "-rm", "true"))
            Assert.SkipUnless(probe.WaitForExit() == 0, "A small disk of our own needs user namespaces.");
        var (disk, program) = (Directory.CreateDirectory(_scratch["disk"]).FullName, Path.Combine(AppContext.BaseDirectory, "edgectl.dll"));
        using var keeper = new Child("unshare", "-rm", "sh", "-c", $"mount -t tmpfs -o size=2m none $0; {spoilThenMend}; read end", disk);
        keeper.WaitToHear("ready");
        using var demo = new Demo(
            new Child(
                "nsenter",
                "-U",
                "-m",
                "--preserve-credentials",
                "-t",
                $"{keeper.Id}",
                "dotnet",
                program,
                "demo",
                Site,
                "--state",
                disk,
                "--listen",
                "http://127.0.0.1:0"
            )
        );

        demo.WaitFor("alarms", "the history cannot be written");
        demo.WaitFor("state", "running");
        Assert.Equal(
            5,
            demo.Get("history?last=1m&signal=load_w&signal=pv_w&signal=grid_w&signal=bus_v&signal=battery_w")
                .GetProperty("signals")
                .GetArrayLength()
        );
        keeper.Type("go");
        demo.Process.WaitToHear("The history is being written again");
    }
}
