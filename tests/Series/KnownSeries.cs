using System.Globalization;
using CsCheck;

namespace EdgeController.Tests.Series;

/// <summary>Whole days of synthetic energy, to be written in some layout and read back.</summary>
/// <param name="Start">A midnight in UTC.</param>
/// <param name="Seed">For a layout's own choices.</param>
internal sealed record KnownSeries(DateTime Start, int StepMinutes, int[] Wh, int Seed)
{
    /// <summary>A start from the 13th on shows whether the day or the month comes first.</summary>
    public static Gen<KnownSeries> Any { get; } =
        from year in Gen.Int[2015, 2030]
        from month in Gen.Int[1, 12]
        from day in Gen.Int[13, 28]
        from stepMinutes in Property.AnyOf(15, 30, 60)
        from days in Gen.Int[2, 4]
        from seed in Gen.Int[0, int.MaxValue - 1]
        select Of(new DateTime(year, month, day), stepMinutes, days, seed);

    public int PerDay => 1440 / StepMinutes;

    public IEnumerable<Step> Steps =>
        Wh.Select((wh, i) => new Step(i, Start.AddMinutes(i * StepMinutes), Start.AddMinutes((i + 1) * StepMinutes), wh));

    public IEnumerable<Step[]> Days => Steps.Chunk(PerDay);

    public static KnownSeries Of(DateTime start, int stepMinutes, int days, int seed)
    {
        var random = new Random(seed);
        return new(start, stepMinutes, [.. Enumerable.Range(0, days * 1440 / stepMinutes).Select(_ => random.Next(1, 2500))], seed);
    }

    public T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] shuffled = [.. items];
        new Random(Seed).Shuffle(shuffled);
        return shuffled;
    }

    public string Table(string heading, Func<Step, string> row) => string.Join('\n', Steps.Select(row).Prepend(heading));

    internal sealed record Step(int Index, DateTime From, DateTime Until, int Wh)
    {
        public string Kwh => (Wh / 1000.0).ToString("0.0000", CultureInfo.InvariantCulture);

        public string CommaKwh => Kwh.Replace('.', ',');

        public long UnixS => new DateTimeOffset(From, TimeSpan.Zero).ToUnixTimeSeconds();

        /// <summary>The last step of a day ends at 24:00.</summary>
        public string EndClock => Until.Date > From.Date ? "24:00" : $"{Until:HH:mm}";
    }
}
