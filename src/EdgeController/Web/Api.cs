using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Runtime.History;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.Operators;
using EdgeController.Sites;
using EdgeController.Text.Yaml;
using EdgeController.Web.Documents;
using Microsoft.AspNetCore.Http;

namespace EdgeController.Web;

/// <summary>The routes that <c>openapi.json</c> describes.</summary>
internal sealed class Api(ServiceLink service, EventStream events)
{
    public const string Root = "/api/v1";

    private const int MostListed = 1000;

    public IEnumerable<Route> Routes =>
        [
            new("GET", "/healthz", Access.Read, Health),
            new("GET", "/metrics", Access.Read, SendMetrics),
            new("GET", $"{Root}/status", Access.Read, Status),
            new("GET", $"{Root}/events", Access.Read, events.ServeAsync),
            new("GET", $"{Root}/history", Access.Read, context => new HistoryRequest(context, service, View).SendJsonAsync()),
            new("GET", $"{Root}/history.csv", Access.Read, context => new HistoryRequest(context, service, View).SendCsvAsync()),
            new("GET", $"{Root}/alarms", Access.Read, AlarmsAsync),
            new("GET", $"{Root}/audit", Access.Read, AuditAsync),
            new("GET", $"{Root}/plan", Access.Read, Plan),
            .. Enum.GetValues<CommandKind>()
                .Select(kind => new Route("POST", $"{Root}/commands/{Field.Word(kind)}", Access.Command, context =>
                    CommandAsync(context, kind)
                )),
        ];

    private SiteView View =>
        service.View ?? throw new HttpRefusal(StatusCodes.Status503ServiceUnavailable, "The first cycle has not ended yet; try again");

    private Task Health(HttpContext context)
    {
        var isHealthy = service.IsHealthy;
        return context.SendJsonAsync(
            json => json.WriteBoolean("healthy", isHealthy),
            isHealthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable
        );
    }

    private Task SendMetrics(HttpContext context)
    {
        var text = Metrics.Of(View, service);
        context.Response.ContentType = Metrics.ContentType;
        return context.Response.WriteAsync(text, context.RequestAborted);
    }

    private Task Status(HttpContext context)
    {
        var view = View;
        return context.SendJsonAsync(json => StatusJson.Write(json, view, service));
    }

    private Task Plan(HttpContext context)
    {
        var (status, settings) = (View.Plan, View.Site.Planning);
        return context.SendJsonAsync(json =>
        {
            json.WriteString("tariff", settings?.Tariff.Name);
            json.WriteString("currency", settings?.Tariff.Currency);
            json.WriteString("lack", status.Lack);
            json.WriteRounded("value_per_kwh", status.ValuePerKwh, 5);
            json.WriteRounded("month_peak_kw", status.Plan?.Outlook.MonthPeakKw, 3);
            json.WriteRounded("peak_limit_kw", settings?.Tariff.DemandChargePerKw > 0 ? status.Plan?.PeakKw : null, 3);
            json.WriteOptional("schedule", status.Plan?.Schedule, schedule => PlanSummary.Write(json, schedule));
        });
    }

    private async Task AlarmsAsync(HttpContext context)
    {
        var (active, count) = (View.Alarms, context.Count("limit", 100, MostListed));
        var past = await service.History.AskAsync(store => store.Alarms(count));
        await context.SendJsonAsync(json =>
        {
            json.WriteObjects("active", active, alarm => StatusJson.Write(json, alarm));
            json.WriteObjects("past", past, entry =>
            {
                StatusJson.Write(json, entry.Alarm);
                json.WriteString("cleared", StatusJson.Time(entry.Cleared));
            });
        });
    }

    private async Task AuditAsync(HttpContext context)
    {
        var count = context.Count("limit", 100, MostListed);
        var entries = await service.History.AskAsync(store => store.Audit(count));
        await context.SendJsonAsync(json => json.WriteObjects("commands", entries, entry =>
            {
                json.WriteString("time", StatusJson.Time(entry.At));
                json.WriteString("source", entry.Source);
                json.WriteString("command", entry.Command);
                json.WriteString("arguments", entry.Arguments);
                json.WriteString("outcome", entry.Outcome);
                json.WriteString("message", entry.Message);
            }));
    }

    private async Task CommandAsync(HttpContext context, CommandKind kind)
    {
        var answer = service.SubmitAsync(
            new OperatorCommand(kind, $"http {context.Connection.RemoteIpAddress}", await context.ReadBodyAsync())
        );
        try
        {
            await context.SendAsync(await answer.WaitAsync(CommandQueue.Patience, context.RequestAborted));
        }
        catch (TimeoutException)
        {
            throw new HttpRefusal(
                StatusCodes.Status504GatewayTimeout,
                "The service has not answered. The command may still be carried out; see the audit log"
            );
        }
    }
}
