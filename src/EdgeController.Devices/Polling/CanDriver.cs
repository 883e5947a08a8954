using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Polling;

/// <summary>Decodes the frames that one device broadcasts. Each point ages with its own frame.</summary>
internal sealed class CanDriver
{
    private readonly DeviceChannel _channel;
    private readonly FramePoint[] _fields;
    private readonly bool _extendedIds;
    private readonly PointTable _points;
    private readonly (int Point, int Gate, bool MustBeSet)[] _gates;
    private readonly Reading[] _gated;
    private bool _hasNews;

    public CanDriver(DeviceChannel channel)
    {
        var profile = (CanProfile)channel.Spec.Profile;
        (_channel, _fields, _extendedIds, _points, _gated) = (channel, [.. profile.Fields], profile.ExtendedIds, new(channel), new Reading[profile.Fields.Count]);
        _gates =
        [
            .. _fields.SelectMany((field, point) => field.ZeroUnless.Select(gate => (point, profile.IndexOf(gate), true))),
            .. _fields.SelectMany((field, point) => field.ZeroIf.Select(gate => (point, profile.IndexOf(gate), false))),
        ];
    }

    public void Receive(in CanFrame frame, TimeSpan sampledAt)
    {
        var data = frame.CopyData(stackalloc byte[CanFrame.MaxDataBytes]);
        for (var i = 0; i < _fields.Length; i++)
        {
            if (_fields[i].FrameId != frame.Id || _extendedIds != frame.IsExtended)
                continue;
            _points.Decode(i, data[Math.Min(data.Length, _fields[i].FirstByte)..], sampledAt);
            _hasNews = true;
        }
    }

    public void Publish()
    {
        if (!_hasNews)
            return;
        _points.Readings.CopyTo(_gated, 0);
        foreach (var (point, gate, mustBeSet) in _gates)
        {
            // A limit is only as good and as fresh as the flags that permit it.
            var (value, flag) = (_gated[point], _points.Readings[gate]);
            if (value.IsGood)
                _gated[point] = flag.IsGood ? Reading.Of((flag.Value != 0) == mustBeSet ? value.Value : 0, Times.Min(value.SampledAt, flag.SampledAt)) : flag;
        }

        _channel.Publish(_gated);
        _hasNews = false;
    }
}
