namespace EdgeController.Control.Sharing;

/// <summary>
/// The subset and split with the least loss (Ollas 2024, equations 15-18), by branch and bound. At one price per watt each
/// converter picks its best load, or rest; the price at which the loads add up gives a split and a lower bound. They differ only
/// where one converter is caught between two choices, and there the search branches. Curves need not be convex.
/// </summary>
internal sealed class OptimalSharing(int mostConverters) : ISharingLaw
{
    private const double ToleranceW = 0.001;
    private const double LeastLoadW = 1e-6;
    private const double PriceBound = 64;
    private const int PriceHalvings = 32;

    // Bounds the cycle's time on large sets of unlike converters; past it, the best split so far stands.
    private const int MostNodes = 400;

    private readonly double[] _loadsW = new double[mostConverters];
    private double _leastLossW;
    private int _nodesLeft;

    public void Share(double powerW, ReadOnlySpan<ConverterOffer> offers, Span<double> sharesW)
    {
        Span<Bounds> bounds = stackalloc Bounds[offers.Length];
        var capacityW = 0.0;
        for (var i = 0; i < offers.Length; i++)
            (bounds[i], capacityW) = (new Bounds(0, offers[i].CapacityW), capacityW + offers[i].CapacityW);
        sharesW.Clear();
        (_leastLossW, _nodesLeft) = (double.PositiveInfinity, MostNodes);
        if (powerW != 0)
            Search(new Problem(offers, Math.Sign(powerW), Math.Min(Math.Abs(powerW), capacityW)), bounds, sharesW);
    }

    private void Search(Problem problem, ReadOnlySpan<Bounds> bounds, Span<double> bestW)
    {
        if (--_nodesLeft < 0 || !problem.IsFeasible(bounds))
            return;
        var loadsW = _loadsW.AsSpan(0, bounds.Length);
        var (lowerBoundW, undecided) = Relax(problem, bounds, loadsW);
        if (problem.LossW(loadsW) is var lossW && lossW < _leastLossW)
        {
            _leastLossW = lossW;
            for (var i = 0; i < loadsW.Length; i++)
                bestW[i] = problem.Direction * loadsW[i];
        }

        if (undecided < 0 || lowerBoundW >= _leastLossW - ToleranceW)
            return;
        var cutW = bounds[undecided].LowW == 0 ? 0 : loadsW[undecided];
        Span<Bounds> branch = stackalloc Bounds[bounds.Length];
        foreach (var isAbove in (ReadOnlySpan<bool>)[true, false])
        {
            // Identical converters are searched in falling order of load only.
            for (var i = 0; i < bounds.Length; i++)
            {
                var isAffected = (isAbove ? i <= undecided : i >= undecided) && problem.Offers[i] == problem.Offers[undecided];
                branch[i] =
                    !isAffected ? bounds[i]
                    : isAbove ? bounds[i] with { LowW = Math.Max(bounds[i].LowW, Math.Max(cutW, LeastLoadW)) }
                    : bounds[i] with { HighW = Math.Min(bounds[i].HighW, cutW) };
            }

            Search(problem, branch, bestW);
        }
    }

    private static (double LowerBoundW, int Undecided) Relax(Problem problem, ReadOnlySpan<Bounds> bounds, Span<double> loadsW)
    {
        var (low, high) = (-PriceBound, PriceBound);
        for (var halving = 0; halving < PriceHalvings; halving++)
        {
            var price = (low + high) / 2;
            (low, high) = problem.LoadAll(price, bounds, loadsW) <= problem.PowerW ? (price, high) : (low, price);
        }

        var leftW = problem.PowerW - problem.LoadAll(low, bounds, loadsW);
        var lowerBoundW = problem.LossW(loadsW) + low * leftW;
        var undecided = -1;
        foreach (var price in (ReadOnlySpan<double>)[high, double.MaxValue])
        {
            for (var i = 0; i < loadsW.Length && leftW > LeastLoadW * LeastLoadW; i++)
            {
                var roomW = (price == high ? problem.BestLoadW(i, price, bounds[i]) : bounds[i].HighW) - loadsW[i];
                undecided = roomW > leftW ? i : undecided;
                (loadsW[i], leftW) = (Math.Min(loadsW[i] + Math.Min(roomW, leftW), bounds[i].HighW), leftW - Math.Min(roomW, leftW));
            }
        }

        return (lowerBoundW, undecided);
    }

    /// <summary>A converter may rest only while its lower bound is zero.</summary>
    private readonly record struct Bounds(double LowW, double HighW);

    private readonly ref struct Problem(ReadOnlySpan<ConverterOffer> offers, int direction, double powerW)
    {
        public ReadOnlySpan<ConverterOffer> Offers { get; } = offers;

        public int Direction => direction;

        public double PowerW => powerW;

        public bool IsFeasible(ReadOnlySpan<Bounds> bounds)
        {
            var (lowW, highW) = (0.0, 0.0);
            foreach (var bound in bounds)
            {
                if (bound.LowW > bound.HighW)
                    return false;
                (lowW, highW) = (lowW + bound.LowW, highW + bound.HighW);
            }

            return lowW <= powerW && powerW <= highW;
        }

        public double BestLoadW(int i, double price, Bounds bounds)
        {
            var loadW = Offers[i].Loss.BestLoadW(price, direction, bounds.LowW, bounds.HighW);
            return bounds.LowW == 0 && Offers[i].Loss.LossW(direction * loadW) >= price * loadW ? 0 : loadW;
        }

        public double LoadAll(double price, ReadOnlySpan<Bounds> bounds, Span<double> loadsW)
        {
            var totalW = 0.0;
            for (var i = 0; i < bounds.Length; i++)
                totalW += loadsW[i] = BestLoadW(i, price, bounds[i]);
            return totalW;
        }

        public double LossW(ReadOnlySpan<double> loadsW)
        {
            var totalW = 0.0;
            for (var i = 0; i < loadsW.Length; i++)
                totalW += Offers[i].Loss.LossW(direction * loadsW[i]);
            return totalW;
        }
    }
}
