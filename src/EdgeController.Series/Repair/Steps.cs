using EdgeController.Text;
using NodaTime;

namespace EdgeController.Series.Repair;

/// <summary>Readings on even steps. The values keep the file's unit: for energy, that of one step.</summary>
/// <param name="Filled">The steps that the file does not have.</param>
/// <param name="MeasuredSum">Of the others.</param>
internal sealed record Steps(PowerSeries Series, int Filled, double MeasuredSum)
{
    /// <summary>The step of readings that have none of their own. Meters and tariffs use it.</summary>
    public const int QuarterHourS = 900;
}

/// <summary>Shares amounts out over the steps that their spans of time touch.</summary>
internal sealed class StepSums
{
    private readonly long _startS;
    private readonly long _stepS;
    private readonly double[] _sums;

    public StepSums(long fromS, long untilS, long stepS, Readings readings, Account account)
    {
        _startS = fromS - (stepS == Steps.QuarterHourS ? (fromS % stepS + stepS) % stepS : 0);
        _stepS = stepS;
        _sums = new double[Spacing.Allowed((untilS - _startS + stepS - 1) / stepS, readings, account)];
        account.Understood(
            $"What lies between two readings is spread evenly over steps of {Durations.Format(TimeSpan.FromSeconds(stepS))}."
        );
    }

    public PowerSeries Series => new(Instant.FromUnixTimeSeconds(_startS), Duration.FromSeconds(_stepS), _sums);

    public void Spread(long fromS, long untilS, double amount)
    {
        var step = (fromS - _startS) / _stepS;
        for (var atS = fromS; atS < untilS; step++)
        {
            var endS = Math.Min(untilS, _startS + (step + 1) * _stepS);
            _sums[step] += amount * ((double)(endS - atS) / (untilS - fromS));
            atS = endS;
        }
    }
}
