using System.Text.Json;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Hosting;
using EdgeController.Simulation.Demand;
using EdgeController.Simulation.RealTime;
using EdgeController.Text.Yaml;

namespace EdgeController.Output;

/// <summary>What <c>run</c>, <c>demo</c> and <c>hil serve</c> print at exit.</summary>
internal static class RunSummary
{
    public static void Print(Terminal terminal, RunReport? run, (PlantSnapshot Plant, DemandProfile Demand)? simulated = null) =>
        terminal.Result(
            json =>
            {
                if (run is not null)
                    Write(json, run);
                if (simulated is var (plant, demand))
                    Write(json, plant, demand);
            },
            () => [.. run is null ? [] : Lines(run), .. simulated is var (plant, demand) ? Lines(plant, demand) : []]
        );

    public static void Write(Utf8JsonWriter json, Lateness lateness) => json.WriteObject("lateness_us", () =>
        {
            json.WriteNumber("p50", lateness.P50Us);
            json.WriteNumber("p99", lateness.P99Us);
            json.WriteNumber("max", lateness.MaxUs);
        });

    private static void Write(Utf8JsonWriter json, RunReport run)
    {
        json.WriteString("state", Field.Word(run.State));
        json.WriteBoolean("fallback_confirmed", run.FallbackConfirmed);
        json.WriteNumber("cycles", run.Cycles);
        json.WriteNumber("overruns", run.Overruns);
        json.WriteNumber("period_ms", run.Period.TotalMilliseconds);
        Write(json, run.Lateness);
        json.WriteBoolean("real_time_priority", run.HadRealTimePriority);
        json.WriteNumber("cycle_allocated_bytes", run.CycleAllocatedBytes);
        json.WriteObject("transactions", () =>
        {
            json.WriteNumber("modbus_tcp", run.ModbusTcpTransactions);
            json.WriteNumber("modbus_rtu", run.ModbusRtuTransactions);
            json.WriteNumber("can", run.CanFrames);
        });
    }

    private static void Write(Utf8JsonWriter json, PlantSnapshot plant, DemandProfile demand)
    {
        json.WriteString("data", demand.Source);
        json.WriteBoolean("synthetic", demand.IsSynthetic);
        json.WriteNumber("violations", plant.ViolationCount);
        json.WriteObjects("first_violations", plant.Violations, violation =>
        {
            json.WriteString("kind", Field.Word(violation.Kind));
            json.WriteRounded("at_s", violation.At.TotalSeconds, 2);
            json.WriteString("detail", violation.Detail);
        });
    }

    private static string[] Lines(RunReport run) =>
        [
            $"Stopped from {Field.Word(run.State)}{(run.FallbackConfirmed ? "; the converters that answer confirmed their fallback" : "")}.",
            $"Cycles: {run.Cycles} of {run.Period.TotalMilliseconds} ms, {run.Overruns} overruns, {run.CycleAllocatedBytes} bytes allocated.",
            $"Lateness: median {run.Lateness.P50Us} us, p99 {run.Lateness.P99Us} us, worst {run.Lateness.MaxUs} us.",
            $"Traffic: {run.ModbusTcpTransactions} Modbus TCP and {run.ModbusRtuTransactions} Modbus RTU transactions, {run.CanFrames} CAN frames.",
        ];

    private static string[] Lines(PlantSnapshot plant, DemandProfile demand) =>
        [
            $"Violations in the simulated plant: {plant.ViolationCount} (data: {demand.Source}).",
            .. plant.Violations.Take(10).Select(violation => $"  at {violation.At.TotalSeconds:0.0} s: {violation.Detail}"),
        ];
}
