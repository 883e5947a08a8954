using EdgeController.Fieldbus.Timing;

namespace EdgeController.Fieldbus.Links;

public static class ByteLinks
{
    /// <summary>The host's real link to an endpoint, not yet open.</summary>
    public static IByteLink To(Endpoint endpoint, IClock clock) =>
        endpoint.Carrier switch
        {
            Carrier.Tcp => new TcpLink(endpoint.Address, endpoint.Port, clock),
            Carrier.Serial => new SerialLink(endpoint, clock),
            Carrier.CanInterface => new CanSocketLink(endpoint.Address, clock),
            _ => throw new IOException($"{endpoint} is no wire that can be opened or served; to simulate it, give it a tcp:// endpoint."),
        };
}
