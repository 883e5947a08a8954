using CsCheck;
using EdgeController.Series;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Tests.Series;

public class LayoutTests
{
    public static TheoryData<string> Names => [.. Layouts.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_known_series_is_read_back(string name)
    {
        var layout = Layouts.All[name];
        Property.Holds(
            KnownSeries.Any,
            known =>
            {
                var reading = TestFiles.Read(layout.Write(known), layout.Column, layout.Hints);
                AssertSame(known, reading.Series, known.Start.AddHours(-layout.HoursAheadOfUtc));
                Assert.Equal(0, reading.FilledSteps);
                Assert.Empty(reading.Warnings);
            },
            count: 5
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Damage_gives_a_series_or_a_message(string name)
    {
        var layout = Layouts.All[name];
        var whole = layout.Write(KnownSeries.Of(new DateTime(2025, 6, 14), 60, 2, seed: 1));
        var damage = Gen.Select(Gen.Int[0, whole.Length - 1], Property.AnyOf([.. "09,;:-.\"<>[]{}\n e"u8, (byte)0xFF])).Array[1, 4];
        Property.Holds(
            Gen.Select(damage, Gen.Int[0, 3 * whole.Length]),
            change =>
            {
                byte[] bytes = [.. whole];
                foreach (var (index, value) in change.Item1)
                    bytes[index] = value;
                var fault = Record.Exception(() =>
                    TestFiles.Read(bytes[..Math.Min(bytes.Length, change.Item2)], layout.Column, layout.Hints)
                );
                Assert.True(fault is null or InputException, fault?.ToString());
            },
            count: 6
        );
    }

    [Theory]
    [InlineData("2025-03-29")]
    [InlineData("2025-10-25")]
    public void A_clock_change_is_undone_in_any_order_of_days(string firstDay)
    {
        var zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"];
        var start = DateTime.Parse(firstDay, provider: null);
        Property.Holds(
            Gen.Select(Property.AnyOf(15, 30, 60), Gen.Int[0, 1000], Gen.Bool),
            choice =>
            {
                var known = KnownSeries.Of(start, choice.Item1, 3, choice.Item2);
                var rows = known.Steps.Select(step =>
                    $"{Instant.FromUnixTimeSeconds(step.UnixS).InZone(zone):yyyy-MM-dd HH:mm},{step.Kwh}"
                );
                var ordered = choice.Item3 ? rows.Reverse() : known.Shuffled(rows.GroupBy(row => row[..10])).SelectMany(day => day);
                AssertSame(
                    known,
                    TestFiles.Read(string.Join('\n', ordered.Prepend("time,kWh")), "kWh", new() { Zone = zone }).Series,
                    start
                );
            },
            count: 20
        );
    }

    private static void AssertSame(KnownSeries known, PowerSeries series, DateTime start)
    {
        Assert.Equal((start, known.StepMinutes), (series.Start.ToDateTimeUtc(), (int)series.Step.TotalMinutes));
        Assert.Equal(known.Wh.Select(wh => wh * 60.0 / known.StepMinutes), series.Watts.ToArray(), (a, b) => Math.Abs(a - b) < 1e-6);
    }
}
