namespace EdgeController.Series.Formats;

/// <summary>A stream that tells of each read, so that a library which reads it can be stopped at a limit.</summary>
/// <param name="watch">Gets the bytes read so far, and may throw.</param>
/// <param name="owner">Is closed with the stream.</param>
internal sealed class WatchedStream(Stream inner, Action<long> watch, IDisposable? owner = null) : Stream
{
    private long _readBytes;

    public override bool CanRead => true;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => false;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = inner.Read(buffer);
        _readBytes += count;
        watch(_readBytes);
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
            owner?.Dispose();
        }

        base.Dispose(disposing);
    }
}
