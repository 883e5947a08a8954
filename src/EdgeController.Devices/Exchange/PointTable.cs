using EdgeController.Control.Signals;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Exchange;

/// <summary>A driver's working copy of its device's readings. What it publishes has passed the profile's gates and requirements.</summary>
internal sealed class PointTable
{
    // A battery may change its dialect; a permission that it has stopped sending must not block it for ever.
    private static readonly TimeSpan OptionalGateForgotten = TimeSpan.FromMinutes(1);

    private readonly DeviceChannel _channel;
    private readonly Profile _profile;
    private readonly Point[] _points;
    private readonly Reading[] _raw;
    private readonly Reading[] _published;
    private readonly int[] _textHashes;
    private readonly string?[] _suspicions;
    private readonly (int Point, int Gate, bool MustBeSet)[] _gates;
    private readonly (int Point, Requirement Rule)[] _requirements;
    private readonly int _state;
    private TimeSpan? _firstHeardAt;

    public PointTable(DeviceChannel channel)
    {
        (_channel, _profile, _points) = (channel, channel.Spec.Profile, [.. channel.Spec.Profile.Points]);
        (_raw, _published, _textHashes, _suspicions) = (
            new Reading[_points.Length],
            new Reading[_points.Length],
            new int[_points.Length],
            new string?[_points.Length]
        );
        _gates = [.. _points.SelectMany((point, index) => point.Gates.Select(gate => (index, IndexOf(gate.Point), gate.MustBeSet)))];
        _requirements = [.. _profile.Requirements.Select(rule => (IndexOf(rule.Point), rule))];
        _state = IndexOf(PointNames.State);
    }

    /// <summary>For a finished log, in which a frame that has not come never will.</summary>
    public bool HasHeardEverything { get; set; }

    public bool MeetsRequirements
    {
        get
        {
            foreach (var (point, rule) in _requirements)
            {
                if (_raw[point].Value != rule.Value)
                    return false;
            }

            return true;
        }
    }

    /// <summary>An unmet requirement, or the likely cause of an implausible value.</summary>
    public string? Problem => UnmetRequirement?.Remedy ?? Array.Find(_suspicions, static suspicion => suspicion is not null);

    private Requirement? UnmetRequirement
    {
        get
        {
            foreach (var (point, rule) in _requirements)
            {
                if (_raw[point].Quality != Quality.Missing && _raw[point].Value != rule.Value)
                    return rule;
            }

            return null;
        }
    }

    public ref Reading this[int point] => ref _raw[point];

    public int IndexOf(string name) => _profile.IndexOf(name);

    /// <param name="bytes">From the value's first byte on. Too few give no value, except for text, which may be short.</param>
    /// <param name="format">Where a discovery, and not the profile, knows it.</param>
    public void Decode(int point, ReadOnlySpan<byte> bytes, TimeSpan sampledAt, ValueFormat? format = null, double factor = 1)
    {
        format ??= _points[point].Format;
        _firstHeardAt ??= sampledAt;
        if (format.Type == RawType.Text)
        {
            DecodeText(point, bytes[..Math.Min(bytes.Length, format.Bytes)], sampledAt);
            return;
        }

        var isWhole = bytes.Length >= format.Bytes;
        _raw[point] = Reading.Of(isWhole ? format.Decode(bytes, factor) : null, sampledAt);
        _suspicions[point] =
            isWhole && !_raw[point].IsGood && !_points[point].IsOptional
                ? _suspicions[point] ?? Suspect(_points[point].Name, format, bytes, factor)
                : null;
    }

    public void Publish()
    {
        _raw.CopyTo(_published, 0);
        foreach (var (point, gate, mustBeSet) in _gates)
        {
            if (_published[point].IsGood)
                _published[point] = Pass(_published[point], _raw[point].SampledAt, gate, mustBeSet);
        }

        if (_state >= 0 && _published[_state].IsGood && !MeetsRequirements)
            _published[_state] = UnmetRequirement is null ? default : Reading.Of((int)ConverterState.Fault, _published[_state].SampledAt);
        _channel.Publish(_published);
    }

    // A limit is only as good and as fresh as the flags that permit it.
    private Reading Pass(Reading value, TimeSpan sentAt, int gate, bool mustBeSet)
    {
        var flag = _raw[gate];
        var isOpen = flag.IsGood && (flag.Value != 0) == mustBeSet;
        if (_points[gate].IsOptional)
        {
            var hadItsTurn = HasHeardEverything || sentAt - _firstHeardAt > 1.5 * _points[gate].Group.Interval(default);
            if (flag.Quality == Quality.Missing ? hadItsTurn : isOpen && sentAt - flag.SampledAt > OptionalGateForgotten)
                return value;
        }

        return flag.IsGood ? Reading.Of(isOpen ? value.Value : 0, Times.Min(value.SampledAt, flag.SampledAt)) : flag;
    }

    // Text hardly ever changes, and only then is worth a new string.
    private void DecodeText(int point, ReadOnlySpan<byte> bytes, TimeSpan sampledAt)
    {
        var hash = new HashCode();
        hash.AddBytes(bytes);
        if (hash.ToHashCode() is var code && code != _textHashes[point])
            (_textHashes[point], _channel.Texts[point]) = (code, ValueFormat.DecodeText(bytes));
        _raw[point] = Reading.Of(_channel.Texts[point] is null ? null : 0, sampledAt);
    }

    private string? Suspect(string name, ValueFormat format, ReadOnlySpan<byte> bytes, double factor)
    {
        if (format.DecodeUnchecked(bytes, factor) is not { } value)
            return null; // The device itself says that it has no value.
        var swapped = format with { Order = format.Order == ByteOrder.BigEndian ? ByteOrder.LowWordFirst : ByteOrder.BigEndian };
        return $"{name} reads {value:G6}, which is implausible; "
            + (
                format is { Bytes: >= 4, Order: not ByteOrder.LittleEndian } && swapped.Decode(bytes, factor) is { } better
                    ? $"with its words swapped it would be {better:G6}, so change word_order"
                : _profile.Settings.Count > 0 ? $"check the profile's settings ({string.Join(", ", _profile.Settings)})"
                : "check that the profile fits the device"
            );
    }
}
