using EdgeController.Control.Signals;
using EdgeController.Devices.Profiles;

namespace EdgeController.Devices.Exchange;

/// <summary>A driver's working copy of its device's readings.</summary>
internal sealed class PointTable(DeviceChannel channel)
{
    private readonly ValueFormat[] _formats = [.. channel.Spec.Profile.Points.Select(point => point.Format)];
    private readonly int[] _textHashes = new int[channel.Spec.Profile.Points.Count];

    public Reading[] Readings { get; } = new Reading[channel.Spec.Profile.Points.Count];

    /// <param name="bytes">From the value's first byte on. Too few give no value, except for text, which may be short.</param>
    public void Decode(int point, ReadOnlySpan<byte> bytes, TimeSpan sampledAt)
    {
        var format = _formats[point];
        if (format.Type != RawType.Text)
        {
            Readings[point] = Reading.Of(bytes.Length >= format.Bytes ? format.Decode(bytes) : null, sampledAt);
            return;
        }

        // Text hardly ever changes, and only then is worth a new string.
        bytes = bytes[..Math.Min(bytes.Length, format.Bytes)];
        var hash = new HashCode();
        hash.AddBytes(bytes);
        if (hash.ToHashCode() is var code && code != _textHashes[point])
            (_textHashes[point], channel.Texts[point]) = (code, ValueFormat.DecodeText(bytes));
        Readings[point] = Reading.Of(channel.Texts[point] is null ? null : 0, sampledAt);
    }
}
