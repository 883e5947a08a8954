using CsCheck;
using EdgeController.Series;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Tests.Series;

public class SeriesFileTests
{
    private const string Clean = "time,load\n2016-06-13 23:30,0.5\n2016-06-14 00:00,1.25\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("My house\n\nTime;LOAD\n13.06.2016 23:30;0,5\n;\n14.06.2016 00:00;1,25")]
    [InlineData("sep=\t\n\"load\"\t\"time\"\n 0.5 \t6/13/2016 11:30 PM\n1.25\t6/14/2016 12:00 AM\n\n")]
    [InlineData("time,load,\n2016-06-14T02:00:00+02:00,1.25,\n2016-06-13T23:30:00Z,5e-1,\n")]
    [InlineData("time,load\n13/06/16 23:30,\"0,5\"\n13/06/16 24:00,\"1,25\"\n")]
    [InlineData("time,load\n,kWh\n13 Jun 2016 23:30,0.5\n\"Tue, June 14, 2016 12:00 AM\",1.25\nTotal,1.75\nExported by the portal\n")]
    [InlineData("time,load\nUTC,(net)\n2016-06-13 23:30,0.5\n2016-06-14 00:00,1.25\n")]
    [InlineData("Date;Time;load\r13.06.2016;23:30;0,5\r14.06.2016;00:00;1,25\r")]
    [InlineData("time,load\n2016-06-13 23:30 - 2016-06-14 00:00,0.5\n2016-06-14 00:00 - 2016-06-14 00:30,1.25\n")]
    [InlineData("time,load\n42534.9791666667,0.5\n42535,1.25\n")]
    [InlineData("timestamp,load\n1465860600,0.5\n1465860600,0.5\n1465862400,1.25\n")]
    [InlineData("Year,Month,Day,Hour,Minute,load\n2016,6,13,23,30,0.5\n2016,6,14,0,0,1.25\n")]
    public void Ordinary_spellings_give_the_same_series(string text)
    {
        var series = Read(text);
        Assert.Equal((Instant.FromUtc(2016, 6, 13, 23, 30), Duration.FromMinutes(30)), (series.Start, series.Step));
        Assert.Equal([1000, 2500], series.Watts.ToArray());
    }

    [Theory]
    [InlineData("time,laod\n2016-06-13 23:30,1\n", 1, "Did you mean 'laod'?")]
    [InlineData("time,load\n03/04/2016 10:00,1\n03/04/2016 10:15,1\n", 2, "--dates day-first")]
    [InlineData(Clean + "2016-06-14 00:00,1\n", 4, "not later than line 3")]
    [InlineData(Clean + "2016-06-14 00:30,1\n2061-06-14 01:00,1\n", 2, "have no reading")]
    [InlineData(Clean + "2016-06-14 00:30,much\n", 4, "not a number")]
    [InlineData(Clean + "2016-06-14 00:30,1,5\n", 4, "more columns")]
    [InlineData(Clean + "2016-06-14 00:3o,1.75\n", 4, "not a date")]
    [InlineData("time;load\n2016-06-13 23:30;4,020\n2016-06-14 00:00;12\n", 2, "--decimal comma")]
    [InlineData("time;load\n2016-06-13 23:30;1.250\n2016-06-14 00:00;980\n", 2, "--decimal comma")]
    [InlineData("time,load\n01/01/2023,300\n01/02/2023,200\n01/03/2023,300\n", 2, "--dates day-first")]
    [InlineData("time,load\n2023-01,12300\n2023-02,12600\n2023-03,12900\n", 2, "--kind counter")]
    public void What_is_wrong_or_ambiguous_is_named_with_its_line(string text, int line, string cause)
    {
        var error = Assert.Single(Assert.Throws<InputException>(() => Read(text)).Errors);
        Assert.Equal(line, error.Line);
        Assert.Contains(cause, error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_hour_that_comes_twice_is_read_in_its_zone()
    {
        var text = "time,load_kW\n2016-10-30 01:00,1\n2016-10-30 02:00,1\n2016-10-30 02:00,1\n2016-10-30 03:00,1\n";
        Assert.Equal(
            4,
            SeriesFile
                .Read(TextSource.Of(new("f", text)), "load_kw", new() { Zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"] })
                .MeasuredKwh
        );
    }

    [Fact]
    public async Task A_unit_is_never_guessed()
    {
        using var scratch = new Scratch();
        var run = await Cli.RunAsync("study", "year", "house", "--data", scratch.Write("f.csv", Clean), "--load", "load");
        Assert.Equal((2, true), (run.Status, run.Error.Contains("Add --unit", StringComparison.Ordinal)));
    }

    [Fact]
    public void Each_flag_settles_what_the_file_leaves_open()
    {
        const string Text = "time;load\n03/04/2016 10:00;4,020\n03/04/2016 11:00;\n03/04/2016 12:00;6,020\n";
        var first = Reading(Text, new() { Dates = DateOrder.DayFirst, DecimalMark = DecimalMark.Comma });
        var second = Reading(
            Text,
            new()
            {
                Dates = DateOrder.MonthFirst,
                DecimalMark = DecimalMark.Point,
                Stamps = StampPlace.End,
                Blanks = BlankMeaning.Missing,
                Unit = SeriesUnit.W,
            }
        );
        Assert.Equal((Instant.FromUtc(2016, 4, 3, 10, 0), Instant.FromUtc(2016, 3, 4, 9, 0)), (first.Series.Start, second.Series.Start));
        Assert.Equal([4020, 0, 6020, 4020, 5020, 6020], [.. first.Series.Watts.Span, .. second.Series.Watts.Span], (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
    }

    [Fact]
    public void A_long_gap_takes_the_day_before_and_is_not_counted_as_measured()
    {
        var reading = Reading(
            Hourly(Enumerable.Range(0, 48).Select(hour => hour is >= 30 and < 36 ? "unavailable" : $"{hour % 24 % 5}")),
            new()
        );
        Assert.Equal(reading.Series.Watts[..24].ToArray(), reading.Series.Watts[24..].ToArray());
        Assert.Equal((6, 92 - 11), (reading.FilledSteps, reading.MeasuredKwh));
        Assert.Contains("copied from another day: 6 times", Assert.Single(reading.Repairs), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(20, "0", 39, "held")]
    [InlineData(20, "1018.5", 39, "held")]
    [InlineData(20, "6000", 39, "left out")]
    [InlineData(0, "0", 38, "left out")]
    [InlineData(-1, "", 39, "started again")]
    public void A_counter_survives_a_glitch_and_a_reset(int glitchAt, string glitch, double kwh, string repair)
    {
        var reading = Reading(
            Hourly(Enumerable.Range(0, 40).Select(i => i == glitchAt ? glitch : $"{(glitchAt < 0 && i >= 20 ? i - 19 : 1000 + i)}")),
            new()
        );
        Assert.Equal(kwh, reading.MeasuredKwh!.Value, 1e-9);
        Assert.Contains(repair, Assert.Single(reading.Repairs), StringComparison.Ordinal);
    }

    [Fact]
    public void A_power_at_uneven_times_holds_until_the_next()
    {
        var reading = Reading(
            "time,load\n2016-06-13 10:00,1000\n2016-06-13 10:06,3000\n2016-06-13 10:46,0\n2016-06-13 10:57,0\n",
            new() { Unit = SeriesUnit.W }
        );
        Assert.Equal(0.1 + 2, reading.MeasuredKwh!.Value, 1e-9);
        Assert.Equal(2200, reading.Series.Watts.Span[0], 1e-9);
    }

    [Theory]
    [InlineData("outage", 72, "An outage")]
    [InlineData("change of step", 48, null)]
    [InlineData("no nights", 4 * 8, "no day has")]
    public void What_the_rows_leave_out_is_not_invented(string kind, double kwh, string? repair)
    {
        (IEnumerable<(int Minute, double Value)> rows, var unit) = kind switch
        {
            "outage" => (
                Enumerable
                    .Range(0, 2880)
                    .Where(i => i is <= 1000 or > 1860)
                    .Select(i => (Minute: 5 * i + i % 3 * 2, Value: i == 1000 ? 3000 : 300.0)),
                SeriesUnit.W
            ),
            "change of step" => (
                Enumerable
                    .Range(0, 24)
                    .Select(hour => (60 * hour, 1.0))
                    .Concat(Enumerable.Range(96, 96).Select(quarter => (15 * quarter, 0.25))),
                SeriesUnit.KWh
            ),
            _ => (Enumerable.Range(0, 96).Where(hour => hour % 24 is >= 8 and < 16).Select(hour => (60 * hour, 1.0)), SeriesUnit.KWh),
        };
        var reading = Reading(
            string.Concat(rows.Select(row => $"{new DateTime(2016, 6, 13).AddMinutes(row.Minute):s},{row.Value}\n").Prepend("time,load\n")),
            new() { Unit = unit }
        );
        Assert.Equal(kwh, reading.Series.TotalKwh, 0.01 * kwh);
        Assert.Equal(repair is not null, reading.Repairs.Any(line => line.Contains(repair ?? "", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_typical_year_is_laid_over_any_span()
    {
        var typical = new PowerSeries(
            Instant.FromUtc(2001, 1, 1, 0, 0),
            Duration.FromDays(1),
            Enumerable.Range(0, 365).Select(day => (double)day).ToArray()
        );
        Assert.Equal(
            [363, 364, 0],
            typical.RepeatedOver(typical with { Start = Instant.FromUtc(2022, 12, 30, 0, 0), Watts = new double[3] }).Watts.ToArray()
        );
    }

    [Fact]
    public void Any_damage_gives_a_series_or_a_message() =>
        Property.Holds(
            Gen.Select(Gen.Int[0, Clean.Length - 4], Property.AnyOf("", ",", "\"", "\n", "9", "99", "-", ";", ":", "Z")).Array[1, 3],
            cuts =>
                Assert.True(
                    Record.Exception(() =>
                        Read(cuts.Aggregate(Clean, (text, cut) => text.Remove(cut.Item1, 1).Insert(cut.Item1, cut.Item2)))
                    )
                        is null
                            or InputException
                ),
            count: 3000
        );

    private static PowerSeries Read(string text) => Reading(text, new()).Series;

    private static SeriesReading Reading(string text, SeriesHints hints) =>
        SeriesFile.Read(TextSource.Of(new("data.csv", text)), "load", hints with { Unit = hints.Unit ?? SeriesUnit.KWh });

    private static string Hourly(IEnumerable<string> values) =>
        string.Concat(values.Select((value, hour) => $"{new DateTime(2016, 6, 13).AddHours(hour):s},{value}\n").Prepend("time,load\n"));
}
