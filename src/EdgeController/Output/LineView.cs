using EdgeController.Hosting;
using EdgeController.Runtime.Hosting;
using EdgeController.Runtime.Monitoring;
using EdgeController.Simulation.RealTime;
using EdgeController.Text.Yaml;
using Serilog.Core;

namespace EdgeController.Output;

/// <summary>A plain line every second, for pipes and logs.</summary>
internal sealed class LineView(string title, LiveSimulator simulator, bool isSynthetic, Terminal terminal) : IDemoView
{
    public Logger Log => field ??= Logs.ToStandardError();

    public Task ShowAsync(ControlService? service, CancellationToken stop)
    {
        terminal.Progress(title);
        return ViewTiming.RepeatAsync(TimeSpan.FromSeconds(1), () => terminal.Progress(Line(simulator.Snapshot(), service?.Latest)), stop);
    }

    private string Line(PlantSnapshot plant, SiteSnapshot? site) =>
        $"{ViewTiming.Clock(plant.ProfileTime, isSynthetic)}  bus {plant.BusV:0.0} V  load {plant.LoadW,4:0} W  pv {plant.PvW,4:0} W  "
        + (plant.Soc is { } soc ? $"battery {plant.BatteryW,5:+0;-0;0} W {soc,4:0 %}  " : "")
        + (simulator.Site.Spec.GridConverters.Any() ? $"grid {plant.GridW,5:+0;-0;0} W  " : "")
        + $"violations {plant.ViolationCount}"
        + (
            site is null
                ? ""
                : $"  {Field.Word(site.Control.State)}: {Explanations.Of(site.Control)}{(Explanations.Notices(site) is not "" and var notices ? $"; {notices}" : "")}"
        );
}
