using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Runtime.Cycle;

namespace EdgeController.Runtime.Recording;

/// <summary>The last five minutes of cycles, in a ring that the cycle fills and any other thread may copy.</summary>
public sealed class FlightRecorder : ICycleTap
{
    private const int MostBytes = 8 << 20;
    internal static readonly TimeSpan Window = TimeSpan.FromMinutes(5);

    private readonly int _length;
    private readonly int _capacity;
    private readonly double[] _ring;
    private long _count;

    public FlightRecorder(SiteSpec site)
    {
        _length = Frame.LengthFor(site);
        _capacity = (int)Math.Min(Window / site.Settings.Period, MostBytes / sizeof(double) / _length);
        _ring = new double[_capacity * _length];

        // Touched now, so that the cycle meets no page fault.
        Array.Fill(_ring, double.NaN);
    }

    internal long Count => Interlocked.Read(ref _count);

    public void Sensed(SiteImage image) { }

    public void Decided(SiteImage image, SiteCommands commands)
    {
        Frame.Store(Slot(_count), image, commands);
        Interlocked.Increment(ref _count);
    }

    /// <returns>The frames, oldest first, and the number of cycles before them.</returns>
    internal (double[][] Frames, long FirstCycle) Copy(long fromCycle = 0)
    {
        var end = Interlocked.Read(ref _count);
        var first = Math.Max(Math.Clamp(end - 1, 0, fromCycle), end - _capacity);
        double[][] frames = [.. Enumerable.Range(0, (int)(end - first)).Select(i => Slot(first + i).ToArray())];

        // The cycle has gone on meanwhile, over the oldest.
        var overwritten = (int)Math.Clamp(Interlocked.Read(ref _count) + 1 - _capacity - first, 0, frames.Length);
        return (frames[overwritten..], first + overwritten);
    }

    private Span<double> Slot(long cycle) => _ring.AsSpan((int)(cycle % _capacity) * _length, _length);
}
