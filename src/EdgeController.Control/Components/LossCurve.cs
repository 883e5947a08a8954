namespace EdgeController.Control.Components;

/// <summary>What a running converter loses, against its power on the bus side.</summary>
public abstract record LossCurve
{
    /// <summary>The loss while running, also at zero power.</summary>
    public abstract double RunningLossW(double busW);

    /// <summary>The loss of a converter that rests whenever it carries nothing.</summary>
    public double LossW(double busW) => busW == 0 ? 0 : RunningLossW(busW);

    /// <summary>The magnitude from <paramref name="lowW"/> to <paramref name="highW"/> that minimises <c>loss - price * magnitude</c>.</summary>
    internal abstract double BestLoadW(double price, int direction, double lowW, double highW);
}

/// <summary>Loses <c>R*a + b*|p| + c*p^2/R</c> at rating R.</summary>
public sealed record QuadraticLoss(double RatingW, double A, double B, double C) : LossCurve
{
    public static QuadraticLoss None { get; } = new(1, 0, 0, 0);

    public static QuadraticLoss TypicalGridConverter(double ratingW) => new(ratingW, 0.0035, 0.02, 0.012);

    public static QuadraticLoss TypicalBatteryConverter(double ratingW) => new(ratingW, 0.002, 0.018, 0.02);

    public static QuadraticLoss TypicalPvConverter(double ratingW) => new(ratingW, 0.003, 0.012, 0.01);

    public override double RunningLossW(double busW) => RatingW * A + B * Math.Abs(busW) + C * busW * busW / RatingW;

    internal override double BestLoadW(double price, int direction, double lowW, double highW) =>
        price <= B ? lowW : Math.Clamp((price - B) * RatingW / (2 * C), lowW, highW);
}
