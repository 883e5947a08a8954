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
    public void Ordinary_spellings_give_the_same_series(string text)
    {
        var series = Read(text);
        Assert.Equal((Instant.FromUtc(2016, 6, 13, 23, 30), Duration.FromMinutes(30)), (series.Start, series.Step));
        Assert.Equal([1000, 2500], series.Watts.ToArray());
    }

    [Theory]
    [InlineData("time,laod\n2016-06-13 23:30,1\n", 1, "Did you mean 'laod'?")]
    [InlineData("time,load\n03/04/2016 10:00,1\n03/04/2016 10:15,1\n", 2, "day or the month")]
    [InlineData(Clean + "2016-06-14 01:00,1\n", 4, "60 minutes after")]
    [InlineData(Clean + "2016-06-14 00:30,\n", 4, "not a number")]
    [InlineData(Clean + "2016-06-14 00:30,1,5\n", 4, "more columns")]
    [InlineData(Clean + "Total,1.75\n", 4, "not a date")]
    [InlineData("time;load\n2016-06-13 23:30;4,020\n2016-06-14 00:00;12\n", 2, "thousands")]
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
        Assert.Equal(4, SeriesFile.Read(new("f", text), "load_kw", null, DateTimeZoneProviders.Tzdb["Europe/Berlin"]).TotalKwh);
    }

    [Fact]
    public void A_unit_is_never_guessed() =>
        Assert.Contains("--unit", Assert.Throws<InputException>(() => SeriesFile.Read(new("f", Clean), "load", null, DateTimeZone.Utc)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("load", 5445.6)]
    [InlineData("pv", 4424.2)]
    public void The_measured_house_has_its_known_totals(string column, double kwh)
    {
        var series = Repository.MeasuredHouse(column);
        Assert.Equal(kwh, series.Between(series.Start, series.Start + Duration.FromDays(365)).TotalKwh, 0.05);
    }

    [Fact]
    public void Any_damage_gives_a_series_or_a_message() => Property.Holds(
        Gen.Select(Gen.Int[0, Clean.Length - 4], Property.AnyOf("", ",", "\"", "\n", "9", "99", "-", ";", ":", "Z")).Array[1, 3],
        cuts => Assert.True(Record.Exception(() => Read(cuts.Aggregate(Clean, (text, cut) => text.Remove(cut.Item1, 1).Insert(cut.Item1, cut.Item2)))) is null or InputException),
        count: 3000);

    private static PowerSeries Read(string text) => SeriesFile.Read(new TextFile("data.csv", text), "load", SeriesUnit.KWh, DateTimeZone.Utc);
}
