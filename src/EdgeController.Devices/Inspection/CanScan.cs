using EdgeController.Devices.MeanWell;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Inspection;

/// <summary>Listens to a CAN bus. Only if it hears nothing at all does it send the read requests of the built-in profiles.</summary>
public sealed class CanScan(Func<Endpoint, IByteLink> connect, IClock clock, Action<string, double> progress)
{
    private const int MostFrames = 100_000;
    private const int DipSwitchAddresses = 8;
    private static readonly TimeSpan Listening = TimeSpan.FromSeconds(2.5);

    private readonly CanBusProfile[] _profiles =
    [
        .. ProfileLibrary.Names.Select(name => ProfileLibrary.Require(name)).OfType<CanBusProfile>(),
    ];
    private readonly List<CanFrame> _heard = [];

    public ScanResult Run(Endpoint endpoint)
    {
        using var port = new CanPort(connect(endpoint), endpoint, clock);
        progress("listening", 0);
        Listen(port, Listening);
        if (_heard.Count == 0 && port.State != CanBusState.Closed)
        {
            progress("asking devices that only answer", 0.5);
            foreach (
                var profile in _profiles.Where(profile => endpoint.Protocol != WireProtocol.Slcan || profile.Bitrate == endpoint.CanBitrate)
            )
            {
                Ask(port, profile);
            }
        }

        FoundDevice[] found =
        [
            .. from profile in _profiles
            from unit in Enumerable
                .Range(0, 64)
                .Select(unit => (byte)unit)
                .OrderBy(unit => unit != profile.UsualUnit)
                .DistinctBy(unit => profile.FrameIds(unit).First())
            where unit <= EndpointNeeds.UnitRange(profile, endpoint).Most
            let sample = CandumpLog.Decode(_heard, profile, unit)
            where sample.Fits(profile)
            select new FoundDevice(endpoint, unit, profile, profile.UsualRole, sample),
        ];
        var known = found.SelectMany(device => ((CanBusProfile)device.Profile!).FrameIds(device.Unit)).ToHashSet();
        string[] others =
        [
            .. _heard.Select(frame => frame.Id).Where(id => !known.Contains(id)).Distinct().Order().Take(64).Select(id => $"0x{id:X}"),
        ];
        return new(
            found,
            _heard.Count == 0
                    ? [port.Problem ?? "the bus is quiet; check the cable, the termination and the bit rate (a BIC-2200 needs 250000)"]
                : others.Length > 0 ? [$"other frame ids heard: {string.Join(' ', others)}"]
                : []
        );
    }

    private void Ask(CanPort port, CanBusProfile profile)
    {
        foreach (var request in profile is CanProfile { IsPolled: true } polled ? polled.KeepAlives : [])
            Send(port, request.Frame, TimeSpan.FromMilliseconds(500));
        for (byte unit = 0; profile is MeanWellProfile meanWell && unit < DipSwitchAddresses; unit++)
        {
            // An address that ignores the first request is not asked the rest.
            foreach (var code in meanWell.Codes.SelectMany(point => point.Parts).Distinct())
            {
                Send(port, MeanWellProfile.Frame(MeanWellProfile.RequestId(unit), code), 3 * MeanWellProfile.RequestSpacing);
                if (!_heard.Exists(frame => frame.Id == MeanWellProfile.ReplyId(unit)))
                    break;
            }
        }
    }

    private void Send(CanPort port, CanFrame request, TimeSpan thenListen)
    {
        port.TrySend(request);
        Listen(port, thenListen);
    }

    private void Listen(CanPort port, TimeSpan duration)
    {
        for (var end = clock.Now + duration; clock.Now < end && _heard.Count < MostFrames;)
        {
            if (port.TryReceive(Times.Min(end, clock.Now + TimeSpan.FromMilliseconds(100)), out var frame))
                _heard.Add(frame);
        }
    }
}
