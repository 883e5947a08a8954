using EdgeController.Series;
using static EdgeController.Tests.Series.TestFiles;

namespace EdgeController.Tests.Series;

/// <summary>Synthetic running totals that do not simply rise.</summary>
public class CounterTests
{
    private static readonly SeriesHints AsCounter = new() { Kind = ValueKind.Counter };

    [Theory]
    [InlineData(900, true)]
    [InlineData(70, false)]
    public void A_meter_that_runs_both_ways_is_never_summed_in_silence(double kwh, bool isAsked)
    {
        var text = Hourly("kWh", Enumerable.Range(0, 72).Select(hour => kwh += hour % 24 is >= 8 and < 16 ? -2 : 1));
        var message = isAsked ? Refusal(text, "kWh") : Assert.Single(Read(text, "kWh").Warnings).Message;
        Assert.Contains("a meter that runs both ways", message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_total_of_each_hour_is_asked_about()
    {
        var known = KnownSeries.Of(new DateTime(2025, 6, 13), 15, 2, seed: 1);
        var text = known.Table("time,Wh", step => $"{step.Until:s},{100 * (step.Index % 4 + 1)}");
        Assert.Contains("--kind counter", Refusal(text, "Wh"), StringComparison.Ordinal);

        // The first reading only says where the counter stood.
        Assert.Equal(48 * 0.4 - 0.1, Read(text, "Wh", AsCounter).MeasuredKwh!.Value, 1e-9);
    }

    [Theory]
    [InlineData(72, "leaps up again at line 26")]
    [InlineData(76, "that energy is left out")]
    public void Two_registers_that_take_turns_are_asked_about(int hours, string cause)
    {
        var text = Hourly("kWh", Enumerable.Range(0, hours).Select(hour => (hour % 24 < 7 ? 8000 : 5000) + hour));
        Assert.Contains("several registers", Refusal(text, "kWh"), StringComparison.Ordinal);
        Assert.Contains(cause, Read(text, "kWh", AsCounter).Warnings[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 0.2)]
    [InlineData(99_999.9, 99_999.9)]
    public void Several_wrong_readings_in_a_row_add_nothing(double first, double second)
    {
        double[] totals = [.. Enumerable.Range(5000, 100).Select(kwh => (double)kwh)];
        totals[30] = first;
        totals[31] = second;
        Assert.Equal(99, Read(Hourly("kWh", totals), "kWh").MeasuredKwh!.Value, 1e-9);
    }

    [Fact]
    public void Two_readings_are_asked_about_where_the_heading_speaks_of_a_counter() =>
        Assert.Contains("--kind counter", Refusal("date,Reading kWh\n2024-01-01,12000\n2025-01-01,15500", "2"), StringComparison.Ordinal);

    [Fact]
    public void A_new_meter_adds_only_what_it_counts()
    {
        var text = Hourly("kWh", Enumerable.Range(0, 48).Select(hour => (hour < 24 ? 9000 : 3000) + hour));
        Assert.Equal(46, Read(text, "kWh").MeasuredKwh!.Value, 1e-9);
    }

    [Fact]
    public void A_total_that_is_given_as_power_gets_a_warning()
    {
        var reading = Read(Hourly("state", Enumerable.Range(4000, 48)), "state", new() { Unit = SeriesUnit.W });
        Assert.Contains("--unit kWh", Assert.Single(reading.Warnings).Remedy, StringComparison.Ordinal);
    }
}
