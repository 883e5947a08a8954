using EdgeController.Fieldbus.Can;

namespace EdgeController.Devices.Profiles;

/// <param name="Bitrate">The only one at which the device talks.</param>
public abstract record CanBusProfile(string Name, int Bitrate) : Profile(Name)
{
    /// <summary>The ids that the device sends from the given address.</summary>
    public abstract IEnumerable<uint> FrameIds(byte unit);
}

/// <summary>A device that sends fixed frames, by itself or in answer to a keep-alive.</summary>
/// <param name="AddsUnitToIds">Its address is added to every id that it sends.</param>
/// <param name="IsPolled">It sends only when it hears a keep-alive.</param>
public sealed record CanProfile(
    string Name,
    int Bitrate,
    IReadOnlyList<FramePoint> Fields,
    bool ExtendedIds,
    IReadOnlyList<KeepAlive> KeepAlives,
    bool AddsUnitToIds,
    bool IsPolled
) : CanBusProfile(Name, Bitrate)
{
    public override IReadOnlyList<Point> Points => Fields;

    public uint IdOf(FramePoint field, byte unit) => field.FrameId + (AddsUnitToIds ? unit : 0u);

    public override IEnumerable<uint> FrameIds(byte unit) => Fields.Select(field => IdOf(field, unit)).Distinct();
}

public sealed record FramePoint(string Name, ValueFormat Format, PollGroup Group, uint FrameId, int FirstByte) : Point(Name, Format, Group);

/// <summary>A frame that is sent again and again, also when only observing.</summary>
public sealed record KeepAlive(CanFrame Frame, TimeSpan Every);
