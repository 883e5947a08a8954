namespace EdgeController.Fieldbus.Links;

/// <summary>Bytes waiting to be framed. When noise fills it the older half goes, so it holds two frames of the longest kind.</summary>
internal sealed class ReceiveBuffer
{
    private const int Capacity = 1024;

    private readonly byte[] _bytes = new byte[Capacity];
    private int _length;

    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(0, _length);

    public LinkStatus Fill(IByteLink link, TimeSpan deadline)
    {
        var status = link.Read(FreeSpace(), deadline, out var count);
        _length += count;
        return status;
    }

    /// <summary>Takes what fits and leaves the rest in <paramref name="source"/>.</summary>
    public void Take(ref ReadOnlySpan<byte> source)
    {
        var space = FreeSpace();
        var count = Math.Min(space.Length, source.Length);
        source[..count].CopyTo(space);
        _length += count;
        source = source[count..];
    }

    public void Discard(int count)
    {
        Bytes[count..].CopyTo(_bytes);
        _length -= count;
    }

    public void Clear() => _length = 0;

    private Span<byte> FreeSpace()
    {
        if (_length == Capacity)
            Discard(Capacity / 2);
        return _bytes.AsSpan(_length);
    }
}
