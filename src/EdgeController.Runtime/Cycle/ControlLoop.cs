using EdgeController.Control;
using EdgeController.Control.Equipment;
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
    // If whoever guides us hangs, its last word must not stand for ever.
    private static readonly TimeSpan GuidanceLife = TimeSpan.FromSeconds(40);

    private readonly ImageReader _reader;
    private readonly CommandSender _sender;
    private readonly Mailbox<(Guidance? Guidance, TimeSpan Until)> _guidance = new(() => default);
    private readonly Mailbox<(Orders Orders, TimeSpan SetpointUntil, SiteSpec? Settings)> _orders = new(() => default);
    private volatile bool _stopRequested;
    private bool _resetRequested;

    public ControlLoop(Site site, bool observeOnly, Controller? controller = null)
    {
        Site = site;
        Devices = [.. site.Devices.Select(device => new DeviceChannel(device, site.Spec.Settings.Period))];
        (_reader, _sender) = (new ImageReader(site.Spec, Devices), new CommandSender(Devices));
        Controller = controller ?? new Controller(site.Spec);
        Image = new SiteImage(site.Spec) { Observing = observeOnly };
        Commands = new SiteCommands(site.Spec);
    }

    public Site Site { get; }

    public IReadOnlyList<DeviceChannel> Devices { get; }

    public Controller Controller { get; }

    public ICycleTap? Tap { get; init; }

    public SiteImage Image { get; }

    public SiteCommands Commands { get; }

    public IReadOnlyList<Endpoint> Endpoints => [.. Site.Devices.Select(device => device.Endpoint).Distinct()];

    /// <summary>Any thread may ask; the controller then makes its way to the fallback and stops.</summary>
    public void RequestStop() => _stopRequested = true;

    /// <summary>Any thread may ask; the next cycle clears the latched faults whose cause has gone.</summary>
    public void RequestReset() => Volatile.Write(ref _resetRequested, true);

    /// <summary>The one worker for all devices on an endpoint.</summary>
    public IBusWorker CreateWorker(Endpoint endpoint, Func<Endpoint, IByteLink> connect, IClock clock) =>
        BusWorkers.For(
            [.. Devices.Where(device => device.Spec.Endpoint == endpoint)],
            connect,
            clock,
            Site.Spec.Settings.Period,
            Image.Observing
        );

    /// <param name="timeOfWeek">See <see cref="SiteImage.TimeOfWeek"/>.</param>
    public void Step(TimeSpan now, TimeSpan? timeOfWeek)
    {
        _reader.Read(Image, now);
        (Image.TimeOfWeek, Image.StopRequested, Image.ResetRequested) = (
            timeOfWeek,
            _stopRequested,
            Interlocked.Exchange(ref _resetRequested, false)
        );
        _guidance.Collect();
        Image.Guidance = now < _guidance.Latest.Until ? _guidance.Latest.Guidance : null;
        if (_orders.Collect() && _orders.Latest.Settings is { } settings)
            Controller.Retune(settings);
        Image.Orders = now < _orders.Latest.SetpointUntil ? _orders.Latest.Orders : _orders.Latest.Orders with { SetpointW = null };
        Tap?.Sensed(Image);
        Controller.Step(Image, Commands);
        Tap?.Decided(Image, Commands);
        if (!Image.Observing)
            _sender.Send(Commands);
    }

    /// <summary>For one thread at a time.</summary>
    internal void Guide(Guidance? guidance, TimeSpan now)
    {
        _guidance.Draft = (guidance, now + GuidanceLife);
        _guidance.Post();
    }

    /// <summary>For one thread at a time. The cycle itself lets the setpoint expire.</summary>
    internal void Instruct(Orders orders, TimeSpan setpointUntil, SiteSpec? settings = null)
    {
        _orders.Draft = (orders, setpointUntil, settings);
        _orders.Post();
    }
}
