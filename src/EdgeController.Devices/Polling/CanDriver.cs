using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Devices.Polling;

/// <summary>Decodes the frames that one device broadcasts. Each point ages with its own frame.</summary>
internal sealed class CanDriver(DeviceChannel channel, bool isFinishedLog = false) : ICanDriver
{
    private readonly CanProfile _profile = (CanProfile)channel.Spec.Profile;
    private readonly PointTable _points = new(channel) { HasHeardEverything = isFinishedLog };
    private bool _hasNews;

    public IEnumerable<CanFrame> HarmlessFrames => _profile.KeepAlives.Select(keepAlive => keepAlive.Frame);

    public string? Problem => _points.Problem;

    public bool TryRequest(TimeSpan now, out CanFrame frame)
    {
        frame = default;
        return false;
    }

    public void Receive(in CanFrame frame, TimeSpan sampledAt)
    {
        var data = frame.CopyData(stackalloc byte[CanFrame.MaxDataBytes]);
        for (var i = 0; i < _profile.Fields.Count && _profile.ExtendedIds == frame.IsExtended; i++)
        {
            var field = _profile.Fields[i];
            if (_profile.IdOf(field, channel.Spec.Unit) != frame.Id)
                continue;
            _points.Decode(i, data[Math.Min(data.Length, field.FirstByte)..], sampledAt);
            _hasNews = true;
        }
    }

    public void Publish()
    {
        if (_hasNews)
            _points.Publish();
        _hasNews = false;
    }
}
