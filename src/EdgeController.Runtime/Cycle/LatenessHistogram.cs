using System.Numerics;

namespace EdgeController.Runtime.Cycle;

/// <summary>Wake-up lateness in fixed memory: exact below 32 microseconds, and within 1 part in 16 above.</summary>
internal sealed class LatenessHistogram
{
    private const int FineBits = 4;

    private readonly long[] _counts = new long[64 << FineBits];
    private long _total;

    public long MaxUs { get; private set; }

    public void Add(TimeSpan lateness)
    {
        var us = Math.Max(0, lateness.Ticks / TimeSpan.TicksPerMicrosecond);
        var shift = Math.Max(0, BitOperations.Log2((ulong)us) - FineBits);
        _counts[(shift << FineBits) + (us >> shift)]++;
        (_total, MaxUs) = (_total + 1, Math.Max(MaxUs, us));
    }

    /// <summary>Rounded up to the end of its bucket.</summary>
    public long PercentileUs(double fraction)
    {
        var (bucket, seen) = (0, _counts[0]);

        // Another thread may ask while the cycle adds.
        for (var total = _total; seen < fraction * total && bucket < _counts.Length - 1;)
            seen += _counts[++bucket];
        var shift = Math.Max(0, (bucket >> FineBits) - 1);
        return Math.Min(MaxUs, ((bucket - (shift << FineBits) + 1L) << shift) - 1);
    }
}
