using EdgeController.Control;
using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;
using EdgeController.Sites;

namespace EdgeController.Runtime.Cycle;

/// <summary>One pass from readings through the controller to commands. Real and virtual time differ only in who calls it.</summary>
public sealed class ControlLoop
{
    private readonly Site _site;
    private readonly DeviceChannel[] _converters;
    private readonly ImageReader _reader;
    private volatile bool _stopRequested;

    public ControlLoop(Site site, bool observeOnly, Controller? controller = null)
    {
        _site = site;
        Devices = [.. site.Devices.Select(device => new DeviceChannel(device, site.Spec.Settings.Period))];
        _converters = [.. Devices.Where(device => device.Spec.IsConverter)];
        _reader = new ImageReader(Devices);
        Controller = controller ?? new Controller(site.Spec);
        Image = new SiteImage(_converters.Length) { Observing = observeOnly };
        Commands = new SiteCommands(_converters.Length);
    }

    public IReadOnlyList<DeviceChannel> Devices { get; }

    public Controller Controller { get; }

    public SiteImage Image { get; }

    public SiteCommands Commands { get; }

    /// <summary>Any thread may ask; the controller then makes its way to the fallback and stops.</summary>
    public void RequestStop() => _stopRequested = true;

    public IReadOnlyList<Endpoint> Endpoints => [.. _site.Devices.Select(device => device.Endpoint).Distinct()];

    /// <summary>The one worker for all devices on an endpoint.</summary>
    public IBusWorker CreateWorker(Endpoint endpoint, IByteLink link, IClock clock) =>
        BusWorkers.For([.. Devices.Where(device => device.Spec.Endpoint == endpoint)], link, clock, _site.Spec.Settings.Period, Image.Observing);

    public void Step(TimeSpan now)
    {
        _reader.Read(Image, now);
        Image.StopRequested = _stopRequested;
        Controller.Step(Image, Commands);
        for (var i = 0; i < _converters.Length && !Image.Observing; i++)
            _converters[i].Send(Commands.Converters[i]);
    }
}
