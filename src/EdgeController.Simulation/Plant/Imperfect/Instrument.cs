namespace EdgeController.Simulation.Plant.Imperfect;

/// <summary>How an instrument errs. The gain is a part of the reading; the rest are parts of its full scale.</summary>
/// <param name="Noise">The standard deviation.</param>
internal readonly record struct InstrumentError(double Gain, double Offset, double Noise, double Resolution);

/// <summary>Turns a true value into a reading.</summary>
internal sealed class Instrument(InstrumentError error, double fullScale, int seed)
{
    private readonly Random _random = new(seed);

    /// <summary>The value that the device's own control loop works with: wrong, but without noise.</summary>
    public double Senses(double trueValue) => trueValue * (1 + error.Gain) + error.Offset * fullScale;

    public double Shows(double trueValue)
    {
        var value = Senses(trueValue) + (error.Noise == 0 ? 0 : error.Noise * fullScale * NextDeviate());
        var step = error.Resolution * fullScale;
        return step == 0 ? value : step * Math.Round(value / step);
    }

    /// <summary>By how much an average of readings near this value may be wrong. No controller can know better.</summary>
    public double UncertaintyAt(double value) =>
        Math.Abs(value * error.Gain) + (Math.Abs(error.Offset) + error.Noise + error.Resolution / 2) * fullScale;

    // The sum of three uniform numbers is nearly normal, and never beyond three standard deviations.
    private double NextDeviate() => 2 * (_random.NextDouble() + _random.NextDouble() + _random.NextDouble()) - 3;
}
