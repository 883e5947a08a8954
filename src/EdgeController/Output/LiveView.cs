using System.Collections.Concurrent;
using System.Globalization;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Hosting;
using EdgeController.Runtime.Hosting;
using EdgeController.Runtime.Monitoring;
using EdgeController.Simulation.RealTime;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Display;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace EdgeController.Output;

/// <summary>A panel that redraws in place and fits 80 by 24. The log's last lines are part of it.</summary>
internal sealed class LiveView(string title, LiveSimulator simulator, bool isSynthetic) : IDemoView, ILogEventSink
{
    private const int LogLines = 3;
    private const int HalfBar = 8;

    private readonly ConcurrentQueue<string> _events = [];
    private readonly MessageTemplateTextFormatter _formatter = new("{Timestamp:HH:mm:ss} {Message:lj}", CultureInfo.InvariantCulture);

    public Logger Log => field ??= Logs.To(this);

    public void Emit(LogEvent logEvent)
    {
        using var line = new StringWriter();
        _formatter.Format(logEvent, line);
        _events.Enqueue(UserText.Printable(line.ToString()));
        if (_events.Count > LogLines)
            _events.TryDequeue(out _);
    }

    public Task ShowAsync(ControlService service, CancellationToken stop) =>
        AnsiConsole
            .Live(new Markup(""))
            .StartAsync(display =>
                ViewTiming.RepeatAsync(
                    TimeSpan.FromMilliseconds(250),
                    () => display.UpdateTarget(Render(simulator.Snapshot(), service.Latest)),
                    stop
                )
            );

    private static string Doing(DeviceSnapshot device, SiteSnapshot site) =>
        device switch
        {
            _ when Explanations.Of(device) is { } trouble
                    && device is { IsHeard: false } or { Converter.Health: not ConverterHealth.Healthy } =>
                $"[red]{Markup.Escape(trouble)}[/]",
            { Converter: { State: ConverterState.Running, Mode: ConverterMode.Voltage } } => "[bold]holds the bus[/]",
            { Converter: { State: ConverterState.Running, Mode: ConverterMode.Standby } } => "stepped in",
            { Converter.State: ConverterState.Running, Spec.Role: DeviceRole.PvConverter } when site.Control.PvIsHeldBack => "curtailed",
            { Converter.State: ConverterState.Running, Spec.Role: DeviceRole.PvConverter or DeviceRole.PvCharger } => "tracks the sun",
            { Converter: { State: { } state, TemperatureC: { } celsius }, Spec.Role: DeviceRole.PcsModule } =>
                $"{Field.Word(state)}, {celsius:0} C",
            { Converter.State: ConverterState.Running } => "follows setpoint",
            { Converter.State: { } state } => $"[grey]{Field.Word(state)}[/]",
            { Spec.Role: DeviceRole.Bms } =>
                $"SoC {site.Batteries[site.Spec.Batteries.Index().First(battery => battery.Item.Bms.Contains(device.Spec.Name)).Index].Soc:0.0 %}",
            { Spec.Role: DeviceRole.Meter } => "at the grid",
            { Spec.Role: DeviceRole.Io } => site.Control.Latched == Faults.None ? "all clear" : "[red]latched[/]",
            _ => Explanations.Readings(device),
        };

    private static string Bar(double fraction)
    {
        var filled = new string('█', (int)Math.Ceiling(Math.Min(1, Math.Abs(fraction)) * HalfBar - 0.05));
        return fraction < 0 ? $"[blue]{filled,HalfBar}[/][grey]│[/]" : $"{"",HalfBar}[grey]│[/][green]{filled}[/]";
    }

    private Panel Render(PlantSnapshot plant, SiteSnapshot? site)
    {
        var colour = site?.Control.State switch
        {
            SiteState.Running => "green",
            SiteState.Degraded or SiteState.Fallback => "red",
            _ => "yellow",
        };
        IRenderable[] rows =
        [
            new Markup(
                $"{ViewTiming.Clock(plant.ProfileTime, isSynthetic)}   bus [bold]{plant.BusV:0.0} V[/]   load [bold]{plant.LoadW:0} W[/]   sun [bold]{plant.PvAvailableW:0} W[/]"
            ),
            new Markup(site is null ? "" : $"[{colour}]{Field.Word(site.Control.State)}[/]: {Explanations.Of(site.Control)}"),
            .. site is not null && Explanations.Notices(site) is not "" and var notices
                ? [new Markup($"[yellow]{Markup.Escape(notices)}[/]")]
                : Array.Empty<Markup>(),
            site is null ? new Markup("") : Devices(site),
            new Markup(
                $"{site?.Cycles} cycles   {site?.Overruns} overruns   [{(plant.ViolationCount == 0 ? "green" : "red")}]{plant.ViolationCount} violations[/]   Ctrl-C stops"
            ),
            .. _events.Select(line => new Markup($"[grey]{Markup.Escape(line)}[/]")),
        ];
        return new Panel(new Rows(rows))
        {
            Header = new PanelHeader($" {Markup.Escape(title)} "),
            Border = BoxBorder.Rounded,
            Width = 80,
        };
    }

    private Table Devices(SiteSnapshot site)
    {
        var table = new Table { Border = TableBorder.Simple }
            .AddColumns("Device", "Link")
            .AddColumn("Doing", c => c.Width(16))
            .AddColumn("Watts", c => c.RightAligned().Width(6))
            .AddColumn("   takes│feeds   ");

        // A probe's reading is in its converter's row.
        foreach (var device in site.Devices.Where(device => device.Spec.Measures is null || device[PointNames.TemperatureC] is null))
        {
            var ratingW = simulator.Site.Spec.Converters.FirstOrDefault(converter => converter.Name == device.Spec.Name)?.RatingW;
            var powerW = device[PointNames.ActivePowerW] ?? device[PointNames.VoltageV] * device[PointNames.CurrentA];
            table.AddRow(
                Markup.Escape(device.Spec.Name),
                device.Spec.Endpoint.IsCan ? "CAN" : Field.Word(device.Spec.Endpoint.Protocol),
                Doing(device, site),
                $"{powerW:+0;-0;0}",
                powerW / ratingW is { } fraction ? Bar(fraction) : ""
            );
        }

        return table;
    }
}
