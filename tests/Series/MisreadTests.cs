using CsCheck;
using EdgeController.Series;
using EdgeController.Text;
using static EdgeController.Tests.Series.TestFiles;

namespace EdgeController.Tests.Series;

/// <summary>Files that could be taken for something else. Each gives the right total, a question or a warning.</summary>
public class MisreadTests
{
    private static readonly SeriesHints InKwh = new() { Unit = SeriesUnit.KWh };
    private static readonly SeriesHints InWatts = new() { Unit = SeriesUnit.W };

    [Fact]
    public void A_counter_is_never_taken_for_amounts() =>
        Property.Holds(
            Gen.Select(
                Property.AnyOf(0.15, 12.5, 830.0, 52_000.0),
                Gen.Int[10, 200],
                Property.AnyOf(0.0, 0.02, 0.2, 1.0),
                Gen.Bool,
                Gen.Int[0, 9999]
            ),
            choice =>
            {
                var (level, count, risingPart, hasGlitch, seed) = choice;
                var random = new Random(seed);
                double[] totals = [.. Enumerable.Range(0, count).Select(_ => level += random.NextDouble() < risingPart ? 0.25 : 0)];
                var text = Hourly("kWh", totals.Select((total, i) => hasGlitch && i == count / 2 ? 0 : total));
                try
                {
                    var reading = Read(text, "kWh");
                    var isRight = Math.Abs(reading.MeasuredKwh!.Value - (totals[^1] - totals[0])) < 1e-6;
                    var isFlat = totals[^1] == totals[0];
                    Assert.True(isRight || (isFlat && reading.Warnings.Any(warning => warning.Remedy.Contains("--kind counter"))));
                }
                catch (InputException question)
                {
                    Assert.Contains("--kind counter", question.Message, StringComparison.Ordinal);
                }
            },
            count: 150
        );

    [Fact]
    public void Amounts_are_never_taken_for_a_counter() =>
        Property.Holds(
            Gen.Select(Gen.Int[2, 9], Property.AnyOf("house", "sun", "charger"), Gen.Int[0, 9999]),
            choice =>
            {
                var random = new Random(choice.Item3);
                double Kwh(int hour) =>
                    choice.Item2 switch
                    {
                        "house" => 0.2 + random.NextDouble(),
                        "sun" => Math.Max(0, 4 * Math.Sin((hour % 24 - 6) * Math.PI / 12)),
                        _ => hour % 24 is >= 1 and <= 4 ? 11 : 0,
                    };
                double[] amounts = [.. Enumerable.Range(0, 24 * choice.Item1).Select(hour => Math.Round(Kwh(hour), 2))];
                var reading = Read(Hourly("kWh", amounts), "kWh");
                Assert.Equal(amounts.Sum(), reading.MeasuredKwh!.Value, 1e-6);
                Assert.Empty(reading.Warnings);
            },
            count: 60
        );

    [Fact]
    public void A_small_idle_register_beside_a_running_one_is_asked_about() =>
        Assert.Contains(
            "--kind counter",
            Refusal(Hourly("Import kWh,Export kWh", Enumerable.Range(0, 48).Select(hour => $"{900 + 0.5 * hour},0.02")), "Export kWh"),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("kWh", 400, 900, "in Wh (--unit)")]
    [InlineData("kWh", 52_000, 52_001, "They may be a meter's running total")]
    [InlineData("kW", 400, 900, "in W (--unit)")]
    [InlineData("W", 0.4, 2.5, "in kW")]
    public void An_absurd_power_gets_a_warning_with_its_likely_cause(string unit, double low, double high, string cause)
    {
        var reading = Read(Hourly(unit, Enumerable.Range(0, 48).Select(hour => hour % 2 == 0 ? low : high)), unit);
        Assert.Contains(cause, Assert.Single(reading.Warnings).Remedy, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_lone_absurd_step_is_named_on_both_outputs()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("f.csv", Hourly("kWh", Enumerable.Range(0, 48).Select(hour => hour == 30 ? 54_321 : 1 + hour % 2)));
        var run = await Cli.RunAsync("series", path, "--column", "kWh", "--json");
        Assert.Equal(1, run.Json.GetProperty("warnings").GetArrayLength());
        Assert.Contains("2025-06-14 06:00 UTC has 54,321 kW", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("what", "load", "pv", 0, false, "'load' or 'pv'")]
    [InlineData("what", "load", "pv", 5, false, "'load' or 'pv'")]
    [InlineData("what", "load", "pv", 7, true, "'load' or 'pv'")]
    [InlineData("Meter", "1", "2", 5, true, "'Meter=1' or 'Meter=2'")]
    [InlineData("Kanal", "1", "2", 0, false, "'Kanal=1' or 'Kanal=2'")]
    public void Rows_of_two_things_are_never_merged(
        string heading,
        string one,
        string other,
        int laterMinutes,
        bool inBlocks,
        string choices
    )
    {
        var rows =
            from step in Enumerable.Range(0, 100)
            from label in new[] { one, other }
            let time = new DateTime(2025, 6, 13).AddMinutes(10 * step + (label == one ? 0 : laterMinutes))
            select $"{label},{time:s},{(label == one ? 300 : 900) + step % 3}";
        var text = string.Join('\n', (inBlocks ? rows.Order(StringComparer.Ordinal) : rows).Prepend($"{heading},time,W"));
        Assert.Contains(choices, Refusal(text, "W"), StringComparison.Ordinal);
        Assert.Equal(0.301, Read(text, "W", new() { Where = $"{heading}={one}" }).Mean / 1000, 0.001);
    }

    [Fact]
    public void Import_and_export_are_not_added_even_if_they_never_share_a_time()
    {
        var text = Hourly("kWh,flow", Enumerable.Range(0, 48).Select(hour => hour % 24 is >= 10 and < 15 ? "2,Export" : "1,Import"));
        Assert.Contains("'Import' or 'Export'", Refusal(text, "kWh"), StringComparison.Ordinal);
    }

    [Fact]
    public void One_step_of_a_day_without_headings_gets_a_warning()
    {
        var rows = KnownSeries
            .Of(new DateTime(2025, 6, 13), 30, 3, seed: 1)
            .Days.Select(day => string.Join(',', day.Select(step => step.Kwh).Prepend($"{day[0].From:yyyy-MM-dd}")));
        var warning = Assert.Single(Read(string.Join('\n', rows), "2", InKwh).Warnings);
        Assert.Contains("Write the times as headings", warning.Remedy, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("time,W\n2025-06-13 10:00,5\n2025-06-13 10:00,6\n2025-06-13 10:01,7", "W", "cut off the seconds")]
    [InlineData("name,2025-06-13,2025-06-14,2025-06-15\nimport,5,6,4", "2025-06-13", "such as 'import'")]
    public void A_refusal_names_the_likely_cause(string text, string column, string words) =>
        Assert.Contains(words, Refusal(text, column), StringComparison.Ordinal);

    [Fact]
    public void Registers_that_alternate_day_by_day_are_named()
    {
        var rows =
            from day in KnownSeries.Of(new DateTime(2025, 6, 13), 60, 3, seed: 1).Days
            from register in (string[])["Used", "Surplus"]
            from step in day
            select $"{step.From:s},{register},{(register == "Used" ? step.Kwh : "0")}";
        Assert.Contains("'Used' or 'Surplus'", Refusal(string.Join('\n', rows.Prepend("time,kind,kWh")), "kWh"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Panel")]
    [InlineData("kWh_")]
    public void Twenty_four_numbered_things_are_no_hours(string name)
    {
        var hoursApart = name == "Panel" ? 24 : 1;
        var rows = Enumerable
            .Range(0, 10)
            .Select(i => $"{new DateTime(2025, 6, 13).AddHours(i * hoursApart):s},{1 + i % 2}{string.Concat(Enumerable.Repeat(",9", 23))}");
        var heading = string.Join(',', Enumerable.Range(1, 24).Select(number => $"{name}{number}").Prepend("time"));
        Assert.Equal(15, Read(string.Join('\n', rows.Prepend(heading)), $"{name}1", InKwh).MeasuredKwh!.Value, 1e-9);
    }

    [Theory]
    [InlineData("{0}:00")]
    [InlineData("{0}시")]
    public void A_day_to_a_row_may_leave_out_the_night(string format)
    {
        string[] hours = [.. Enumerable.Range(6, 14).Select(hour => string.Format(null, format, hour))];
        var rows = Enumerable.Range(13, 4).Select(day => $"2025-06-{day},{string.Join(',', hours.Select((_, i) => 1 + i % 2))}");
        var reading = Read(string.Join('\n', rows.Prepend($"date,{string.Join(',', hours)}")), hours[3], InKwh);
        Assert.Equal(4 * 21, reading.Series.TotalKwh, 1e-9);
        Assert.Equal(new DateTime(2025, 6, 13, 6, 0, 0), reading.Series.Start.ToDateTimeUtc());
    }

    [Theory]
    [InlineData("-9999")]
    [InlineData("65535")]
    [InlineData("-32768")]
    public void A_code_for_a_missing_reading_is_no_power(string code)
    {
        var reading = Read(Hourly("W", Enumerable.Range(0, 48).Select(hour => hour is 30 or 31 ? code : $"{400 + 200 * (hour % 2)}")), "W");
        Assert.Equal((23, 2), (reading.MeasuredKwh, reading.FilledSteps));
    }

    [Fact]
    public void Points_that_may_part_thousands_are_never_read_in_silence()
    {
        static string Table(string cost) =>
            Hourly("kWh,cost", Enumerable.Range(0, 24).Select(hour => $"1.{250 + hour % 2},X")).Replace(',', ';').Replace("X", cost);
        Assert.Contains("--decimal comma", Refusal(Table("0,25"), "kWh"), StringComparison.Ordinal);
        Assert.Contains("--decimal comma", Assert.Single(Read(Table("7"), "kWh").Warnings).Remedy, StringComparison.Ordinal);
        Assert.Empty(Read(Table("0.25"), "kWh").Warnings);
    }

    [Fact]
    public void Weekdays_tariffs_and_flags_are_no_separate_things()
    {
        var rows = Enumerable
            .Range(0, 24 * 15)
            .Select(hour =>
                $"{1 + hour % 2},{(DayOfWeek)(hour / 24 % 7)},{(hour % 24 < 7 ? "night" : "day")},{(hour % 5 == 0 ? "E" : "A")},77"
            );
        Assert.Equal(24 * 15 * 1.5, Read(Hourly("kWh,Day,Register,Quality,Meter", rows), "kWh").MeasuredKwh);
    }

    [Fact]
    public void An_outage_by_day_is_no_night_and_is_not_counted_as_measured()
    {
        var rows = Enumerable
            .Range(0, 72)
            .Where(hour => hour is < 35 or > 37)
            .Select(hour => $"sensor.load,{(hour == 34 ? "unavailable" : "500")},{new DateTime(2025, 6, 13).AddHours(hour):s}Z");
        var reading = Read(string.Join('\n', rows.Prepend("entity_id,state,last_changed")), "state", InWatts);
        Assert.Equal((34, 36), (Math.Round(reading.MeasuredKwh!.Value, 6), Math.Round(reading.Series.TotalKwh, 6)));
    }

    [Fact]
    public void Two_changes_within_a_second_keep_the_last()
    {
        const string Text =
            "entity_id,state,last_changed\ns,9,2025-06-13T00:00:00.100Z\n"
            + "s,1000,2025-06-13T00:00:00.700Z\ns,0,2025-06-13T02:00:00.000Z\ns,0,2025-06-13T02:07:00.000Z";
        Assert.Equal(2, Read(Text, "state", InWatts).MeasuredKwh!.Value, 1e-9);
    }

    [Fact]
    public void A_two_digit_year_may_come_first()
    {
        var rows = KnownSeries
            .Of(new DateTime(2025, 3, 3), 60, 3, seed: 1)
            .Table("time,kWh", step => $"{step.From:yy.MM.dd HH:mm},{step.Kwh}");
        Assert.Equal(new DateTime(2025, 3, 3), Read(rows, "kWh").Series.Start.ToDateTimeUtc());
    }

    [Theory]
    [InlineData("########,5")]
    [InlineData(",5")]
    [InlineData("2025-06-13 1o:00,5")]
    public void A_reading_with_a_damaged_stamp_is_never_passed_over(string row) =>
        Assert.StartsWith("data:4: ", Refusal($"{Hourly("kWh", [1, 2])}{row}\n2025-06-13T03:00:00,1", "kWh"), StringComparison.Ordinal);

    [Fact]
    public void A_day_of_NEM12_without_readings_is_no_day_of_zeros()
    {
        static string Day(int day, string value, string quality) =>
            $"300,202501{day:00},{string.Join(',', Enumerable.Repeat(value, 48))},{quality},,,,\n";
        var text =
            $"200,0000000001,E1,1,E1,N1,01,kWh,30,\n{Day(1, "1", "A")}{Day(2, "0", "N")}{Day(3, "1", "V")}400,1,40,A,,\n400,41,48,N,,\n900";
        var reading = Read(text, "E1");
        Assert.Equal((88, 56), (reading.MeasuredKwh, reading.FilledSteps));
    }

    [Theory]
    [InlineData("Load (KWH)", SeriesUnit.KWh)]
    [InlineData("Active energy Wh (A)", SeriesUnit.Wh)]
    [InlineData("Energy, kW·h", SeriesUnit.KWh)]
    [InlineData("Usage(Real energy in kilowatt-hours)", SeriesUnit.KWh)]
    [InlineData("Потребление, кВт·ч", SeriesUnit.KWh)]
    [InlineData("用电量(千瓦时)", SeriesUnit.KWh)]
    [InlineData("사용량kWh", SeriesUnit.KWh)]
    [InlineData("Import (k Wh)", SeriesUnit.KWh)]
    [InlineData("Roof 10 kW south", null)]
    [InlineData("Sun (W/m2)", null)]
    [InlineData("Pris (öre/kWh)", null)]
    [InlineData("power_mW", null)]
    public void A_heading_states_its_unit_or_none(string heading, SeriesUnit? unit) =>
        Assert.Equal(unit, Read(Hourly($"\"{heading}\"", [3, 1, 2]), heading).Unit);
}
