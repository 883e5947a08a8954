using EdgeController.Fieldbus.Can;

namespace EdgeController.Devices.Polling;

internal interface ICanDriver
{
    /// <summary>The requests that change nothing, and so may be sent when observing.</summary>
    IEnumerable<CanFrame> HarmlessFrames { get; }

    string? Problem { get; }

    /// <summary>Offered the bus's next request slot.</summary>
    bool TryRequest(TimeSpan now, out CanFrame frame);

    void Receive(in CanFrame frame, TimeSpan sampledAt);

    void Publish();
}
