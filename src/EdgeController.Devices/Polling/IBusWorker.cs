using EdgeController.Devices.Board;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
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
    /// <param name="connect">Not called for the gateway's own pins and chips.</param>
    public static IBusWorker For(
        IReadOnlyList<DeviceChannel> devices,
        Func<Endpoint, IByteLink> connect,
        IClock clock,
        TimeSpan period,
        bool observeOnly
    )
    {
        var endpoint = devices[0].Spec.Endpoint;
        return devices[0].Spec.Profile switch
        {
            IoProfile => new IoWorker(devices[0], Board(observeOnly), clock, new CycleSlots(period), observeOnly),

            // A converter chip measures nothing until it is told to, so this write is a read request.
            SensorProfile => new SensorWorker(devices, Board(readOnly: false), clock, new CycleSlots(period)),
            CanBusProfile => new CanWorker(devices, connect(endpoint), clock, period, observeOnly),
            _ => new ModbusWorker(devices, connect(endpoint), clock, period, observeOnly),
        };

        IBoard Board(bool readOnly) =>
            endpoint.Protocol == WireProtocol.Board
                ? new LocalBoard(endpoint)
                : new RemoteBoard(new ModbusClient(connect(endpoint), endpoint, clock, readOnly));
    }
}
