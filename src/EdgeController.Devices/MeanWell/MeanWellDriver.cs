using System.Buffers.Binary;
using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.MeanWell;

/// <summary>Polls one unit, a code at a time. Replies name their code, so nothing waits for one and a dead unit delays nobody.</summary>
internal sealed class MeanWellDriver : ICanDriver
{
    private readonly DeviceChannel _channel;
    private readonly MeanWellProfile _profile;
    private readonly PointTable _points;
    private readonly MeanWellWriter _writer;
    private readonly (ushort Code, TimeSpan Interval, bool IsControl, TimeSpan DueAt)[] _polls;
    private readonly byte[][] _values;
    private readonly (int Enabled, int Trips, int Voltage, int Current) _index;
    private bool _hasNews;

    public MeanWellDriver(DeviceChannel channel, TimeSpan period)
    {
        (_channel, _profile) = (channel, (MeanWellProfile)channel.Spec.Profile);
        _points = new PointTable(channel);
        _writer = new MeanWellWriter(channel, _points, period);
        _values = [.. _profile.Codes.Select(point => new byte[point.Parts.Count * CodePoint.PartBytes])];
        _polls = [.. _profile.Polls(period).Select(poll => (poll.Code, poll.Group.Interval(period), poll.Group.IsControl, TimeSpan.Zero))];
        _index = (
            _profile.IndexOf(MeanWellProfile.Enabled),
            _profile.IndexOf(MeanWellProfile.Trips),
            _profile.IndexOf(PointNames.VoltageV),
            _profile.IndexOf(PointNames.CurrentA)
        );
    }

    public IEnumerable<CanFrame> HarmlessFrames =>
        _polls.Select(poll => MeanWellProfile.Frame(MeanWellProfile.RequestId(_channel.Spec.Unit), poll.Code));

    public string? Problem => _points.Problem ?? _writer.Problem;

    public bool TryRequest(TimeSpan now, out CanFrame frame)
    {
        var (next, rank) = (-1, TimeSpan.MaxValue);
        for (var i = 0; i < _polls.Length; i++)
        {
            if (
                _polls[i].DueAt <= now
                && _polls[i].DueAt + (_polls[i].IsControl ? TimeSpan.Zero : _polls[i].Interval) is var own
                && own < rank
            )
            {
                (next, rank) = (i, own);
            }
        }

        // Commands go first, unless they have already cost a reading its whole interval.
        var isStarved = next >= 0 && _polls[next].IsControl && now - rank > _polls[next].Interval;
        if (!isStarved && _writer.TryRequest(now, out frame))
            return true;
        frame = next < 0 ? default : MeanWellProfile.Frame(MeanWellProfile.RequestId(_channel.Spec.Unit), _polls[next].Code);
        if (next >= 0)
            _polls[next].DueAt = Times.NextSlot(now, _polls[next].Interval);
        return next >= 0;
    }

    public void Receive(in CanFrame frame, TimeSpan sampledAt)
    {
        if (frame.Id != MeanWellProfile.ReplyId(_channel.Spec.Unit) || frame.Length <= MeanWellProfile.CodeBytes)
            return;
        var data = frame.CopyData(stackalloc byte[CanFrame.MaxDataBytes]);
        var code = BinaryPrimitives.ReadUInt16LittleEndian(data);
        data = data[MeanWellProfile.CodeBytes..];
        _writer.Receive(code, data, sampledAt);
        for (var point = 0; point < _values.Length; point++)
        {
            var parts = _profile.Codes[point].Parts;
            for (var part = 0; part < parts.Count; part++)
            {
                if (parts[part] != code)
                    continue;
                data.CopyTo(_values[point].AsSpan(part * CodePoint.PartBytes));
                if (part == parts.Count - 1)
                    _points.Decode(point, _values[point].AsSpan(0, part * CodePoint.PartBytes + data.Length), sampledAt);
                _hasNews = true;
            }
        }
    }

    public void Publish()
    {
        if (!_hasNews)
            return;
        var (enabled, trips, voltage, current) = (
            _points[_index.Enabled],
            _points[_index.Trips],
            _points[_index.Voltage],
            _points[_index.Current]
        );
        var derived = _values.Length;
        _points[derived] = Reading.Combine(enabled, trips, static (on, tripped) => (int)(
                tripped != 0 ? ConverterState.Fault
                : on != 0 ? ConverterState.Running
                : ConverterState.Off
            ));
        _points[derived + 1] = Reading.Combine(enabled, enabled, static (on, _) =>
            (int)(on != 0 ? ConverterMode.Power : ConverterMode.Off)
        );
        _points[derived + 2] = Reading.Combine(voltage, current, static (volts, amps) => volts * amps);
        _points.Publish();
        _hasNews = false;
    }
}
