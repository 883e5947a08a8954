using EdgeController.Fieldbus.Links;

namespace EdgeController.Fieldbus.Can;

/// <summary>How frames and the bus state travel over the link to a CAN controller.</summary>
internal interface ICanAdapter
{
    /// <summary>Puts the controller on the bus after the link has opened.</summary>
    LinkStatus Join(IByteLink link, TimeSpan deadline);

    /// <summary>Called every second: asks for the bus state, and restarts a controller that is bus-off.</summary>
    LinkStatus Supervise(IByteLink link, CanBusState state, TimeSpan deadline);

    int Encode(in CanFrame frame, Span<byte> bytes);

    /// <summary>Consumes bytes up to the next data frame, applying any state reports on the way.</summary>
    bool TryDecode(ReceiveBuffer received, ref CanBusState state, out CanFrame frame);
}
