using System.Text.Json;
using EdgeController.Reports;

namespace EdgeController.Output;

/// <summary>The API's status, for a terminal.</summary>
internal static class StatusSummary
{
    public static IEnumerable<string> Lines(JsonElement status, Uri address)
    {
        static string Of(JsonElement parent, string key) =>
            parent.GetProperty(key) is { ValueKind: not JsonValueKind.Null } value ? value.ToString() : "-";
        ReportTable Table(string title, string list, int textColumns, params (string Heading, string Key)[] columns) =>
            new(
                title,
                [.. columns.Select(column => column.Heading)],
                [.. status.GetProperty(list).EnumerateArray().Select(row => Array.ConvertAll(columns, column => Of(row, column.Key)))],
                textColumns
            );

        var cycle = status.GetProperty("cycle");
        ReportTable[] tables =
        [
            Table(
                "Converters",
                "converters",
                4,
                ("Name", "name"),
                ("Health", "health"),
                ("State", "state"),
                ("Duty", "duty"),
                ("W", "power_w"),
                ("C", "temperature_c"),
                ("Hours", "operating_hours")
            ),
            Table(
                "Batteries",
                "batteries",
                1,
                ("Name", "name"),
                ("SoC, %", "soc_percent"),
                ("V", "voltage_v"),
                ("A", "current_a"),
                ("May take, A", "charge_limit_a"),
                ("May give, A", "discharge_limit_a")
            ),
        ];
        return PlainText.Of(
            new Report(
                $"{Of(status, "site")} at {address}{(Of(status, "simulation") == "-" ? "" : " (simulated)")}",
                [
                    status.GetProperty("healthy").GetBoolean()
                        ? $"{Of(status, "state")}, {Of(status, "strategy")}: {Of(status, "reason")}."
                        : "The cycle has stalled, so all that follows is old.",
                    $"Load {Of(status, "load_w")} W, PV {Of(status, "pv_w")} W, battery {Of(status, "battery_w")} W, grid {Of(status, "grid_w")} W; bus {Of(status, "bus_v")} V.",
                    $"{Of(cycle, "cycles")} cycles of {Of(cycle, "period_ms")} ms, {Of(cycle, "overruns")} overruns.",
                    .. status
                        .GetProperty("alarms")
                        .EnumerateArray()
                        .Select(alarm =>
                            $"{Of(alarm, "severity")}: {(Of(alarm, "subject") is not "" and var subject ? $"{subject}: " : "")}{Of(alarm, "cause")}; {Of(alarm, "remedy")}."
                        ),
                ],
                [.. tables.Where(table => table.Rows.Count > 0)],
                []
            )
        );
    }
}
