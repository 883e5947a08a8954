namespace EdgeController.Studies;

internal static class Bisection
{
    /// <summary>Where a condition that holds below some point stops holding; an end of the span if that point lies beyond it.</summary>
    public static double Boundary(double low, double high, Func<double, bool> holdsBelow)
    {
        for (var halving = 0; halving < 36; halving++)
            (low, high) = holdsBelow((low + high) / 2) ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return (low + high) / 2;
    }
}
