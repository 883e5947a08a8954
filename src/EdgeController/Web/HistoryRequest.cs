using System.Globalization;
using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Runtime.History;
using EdgeController.Runtime.Monitoring;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using Microsoft.AspNetCore.Http;
using NodaTime;
using NodaTime.Text;

namespace EdgeController.Web;

internal sealed class HistoryRequest(HttpContext context, ServiceLink service, SiteView view)
{
    private const int MostValues = 200_000;

    public async Task SendJsonAsync()
    {
        var table = await AskAsync();
        await context.SendJsonAsync(json =>
        {
            json.WriteString("start", Instant.FromUnixTimeSeconds(table.FromS).ToString());
            json.WriteNumber("step_s", table.StepS);
            json.WriteObjects("signals", table.Columns, column =>
            {
                json.WriteString("name", column.Signal);
                json.WriteNumbers("values", column.Values.Select(value => (double)value), digits: 2);
            });
        });
    }

    public async Task SendCsvAsync()
    {
        var table = await AskAsync();
        (context.Response.ContentType, context.Response.Headers.ContentDisposition) = (
            "text/csv; charset=utf-8",
            "attachment; filename=history.csv"
        );
        await using var csv = new StreamWriter(context.Response.Body, leaveOpen: true) { NewLine = "\n" };
        await csv.WriteLineAsync(string.Join(',', table.Columns.Select(column => UserText.CsvCell(column.Signal)).Prepend("time")));
        for (var row = 0; row < table.Rows && !context.RequestAborted.IsCancellationRequested; row++)
        {
            var cells = table.Columns.Select(column =>
                float.IsNaN(column.Values[row]) ? "" : (Math.Round(column.Values[row], 2) + 0.0).ToString(CultureInfo.InvariantCulture)
            );
            await csv.WriteLineAsync(
                string.Join(',', cells.Prepend(Instant.FromUnixTimeSeconds(table.FromS + (long)row * table.StepS).ToString()))
            );
        }
    }

    private Task<HistoryTable> AskAsync()
    {
        var (query, known) = (context.Request.Query, service.History.Signals);
        string[] signals = query["signal"] is [_, ..] named ? [.. named.OfType<string>().Distinct()] : [.. known];
        if (signals.Except(known).FirstOrDefault() is { } unknown)
            throw Http.Bad($"There is no signal {UserText.Quote(unknown)}. {UserText.Suggest(unknown, known)}");

        var last = query["last"] is [.., { } text]
            ? Durations.Parse(text) ?? throw Http.Bad($"Give 'last' like {Durations.Examples}")
            : TimeSpan.FromDays(1);
        var until = Time("to") ?? view.Time;
        var from = Time("from") ?? Instant.Max(NodaConstants.UnixEpoch, until - Duration.FromTimeSpan(last));
        var statistic = query["statistic"] is [.., { } word]
            ? Enum.GetValues<Statistic>().Where(choice => Field.Word(choice) == word).Cast<Statistic?>().FirstOrDefault()
                ?? throw Http.Bad("Give 'statistic' as mean, min or max")
            : Statistic.Mean;
        var most = Math.Min(HistoryQueries.MostRows, MostValues / signals.Length);
        var rows = context.Count("points", Math.Min(1000, most), most);
        return from < until
            ? service.History.AskAsync(store => store.Samples(signals, new Interval(from, until), rows, statistic))
            : throw Http.Bad("'from' must lie before 'to'");
    }

    // An unescaped + in a query arrives as a space.
    private Instant? Time(string key) =>
        context.Request.Query[key] is not [.., { } text] ? null
        : OffsetDateTimePattern.ExtendedIso.Parse(text.Replace(' ', '+')) is { Success: true, Value.Year: > 1970 and <= 2200 } time
            ? time.Value.ToInstant()
        : throw Http.Bad($"Give '{key}' like 2026-06-01T00:00:00Z");
}
