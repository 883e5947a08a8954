namespace EdgeController.Simulation.Soak;

/// <summary>The random choices of one seed.</summary>
internal sealed class Dice(int seed)
{
    // Neighbouring seeds of the generator give related numbers, and the sites take turns by the seed.
    private readonly Random _random = new(BitConverter.ToInt32(System.Security.Cryptography.SHA256.HashData(BitConverter.GetBytes(seed))));

    public T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    public bool OneIn(int count) => _random.Next(count) == 0;

    public double Between(double least, double most) => double.Lerp(least, most, _random.NextDouble());

    /// <summary>In whole tenths.</summary>
    public double Seconds(double least, double most) => Math.Round(Between(least, most), 1);
}
