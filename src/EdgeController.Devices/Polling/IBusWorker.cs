using EdgeController.Devices.Exchange;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Polling;

/// <summary>Owns one connection and serves all its devices. A thread drives it in real time, a scheduler in virtual time.</summary>
public interface IBusWorker : IDisposable
{
    Endpoint Endpoint { get; }

    /// <summary>Answered requests, or CAN frames sent and received. Any thread may ask.</summary>
    long Transactions { get; }

    /// <summary>Does the most urgent job, if any is due. It may block for as long as the link's timeout.</summary>
    /// <returns>When to call again.</returns>
    TimeSpan Work();

    /// <summary>Shows the cycle what the last job brought. Apart from <see cref="Work"/> so that virtual time can pass in between.</summary>
    void Publish();
}

public static class BusWorkers
{
    /// <param name="observeOnly">The transport then refuses everything but reads and keep-alives.</param>
    public static IBusWorker For(IReadOnlyList<DeviceChannel> devices, IByteLink link, IClock clock, TimeSpan period, bool observeOnly) =>
        devices[0].Spec.Endpoint.IsCan
            ? new CanWorker(devices, link, clock, period, observeOnly)
            : new ModbusWorker(devices, link, clock, period, observeOnly);
}
