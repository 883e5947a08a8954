namespace EdgeController.Benchmarks;

/// <summary>The house at 100 ms, with its history, its record, MQTT, and a scrape every 15 s.</summary>
internal static class Footprint
{
    public static IEnumerable<Result> Measure()
    {
        using var house = new ServedHouse("100ms", mqttInterval: "10s");
        var (process, residentMib) = (house.Service.Process, new List<double>());
        var (start, startCpu) = (DateTime.UtcNow, process.TotalProcessorTime);
        while (DateTime.UtcNow - start < ServedHouse.Duration)
        {
            Thread.Sleep(TimeSpan.FromSeconds(15));
            residentMib.Add(house.Metric("resident_memory_bytes") / (1 << 20));
        }

        process.Refresh();
        var quarters = residentMib.Chunk((residentMib.Count + 3) / 4).Select(quarter => quarter.Max()).ToList();
        return
        [
            new("From launch to the first cycle, s", house.StartTime.TotalSeconds, Most: 0.5),
            new("Of one core at 100 ms, %", 100 * (process.TotalProcessorTime - startCpu) / (DateTime.UtcNow - start), Most: 2),
            new("Resident at its peak, MiB", process.PeakWorkingSet64 / (double)(1 << 20), Most: 50),
            new("Its growth from the third quarter of the run to the last, MiB", quarters[^1] - quarters[^2], Most: 0.5),
            new("Alarms at the end", house.Status.GetProperty("alarm_count").GetInt32(), Most: 0),
        ];
    }
}
