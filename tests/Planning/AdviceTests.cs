using EdgeController.Control.Signals;
using EdgeController.Planning;
using EdgeController.Planning.Advice;
using EdgeController.Planning.Forecasts;
using NodaTime;

namespace EdgeController.Tests.Planning;

public class AdviceTests
{
    private static readonly Instant Monday = Instant.FromUtc(2026, 3, 2, 0, 0);

    private readonly SiteRecord _record = new();
    private readonly Feeds _feeds = new();

    [Fact]
    public void Load_is_learned_from_days_of_the_same_kind_and_the_present_fades_into_it()
    {
        Live(days: 21, time => new(time.DayOfWeek <= IsoDayOfWeek.Friday && time.Hour is >= 8 and < 17 ? 3 : 0.5, time.Hour == 12 ? 2 : 0));

        var (monday, saturday) = (
            Look(Monday, new(1.5, 0)).Problem.Demand,
            Look(Monday - Duration.FromDays(2), new(0.5, 0)).Problem.Demand
        );

        Assert.Equal((new Demand(0.5, 2), 1.5), (saturday[48], monday[0].LoadKw));
        Assert.Equal(0.5 + 1 / Math.E, monday[12].LoadKw, 1e-9);
        Assert.Equal(3, monday[64].LoadKw, 0.01);
    }

    [Fact]
    public void A_dull_afternoon_lowers_the_next_days_sun_more_than_a_dull_morning()
    {
        double NoonKwAfterDull(int hour)
        {
            bool IsDull(LocalDateTime time) => time.Date == Monday.InUtc().Date.PlusDays(-1) && time.Hour == hour;
            Live(days: 21, time => new(0.5, time.Hour is >= 8 and < 17 && !IsDull(time) ? 2 : 0));
            return Look(Monday, new(0.5, 0)).Problem.Demand[48].PvKw;
        }

        Assert.Equal(2, NoonKwAfterDull(hour: 2), 1e-9);
        Assert.InRange(NoonKwAfterDull(hour: 8), 1.98, 1.999);
        Assert.InRange(NoonKwAfterDull(hour: 16), 1.7, 1.85);
    }

    [Fact]
    public void An_outside_forecast_replaces_ours_where_it_has_values()
    {
        Live(days: 3, _ => new(1, 0));
        _feeds.PvKw.Set(Quarter.Of(Monday) + 40, 2.5);
        Assert.Equal([new(1, 0), new(1, 2.5), new Demand(1, 0)], Look(Monday, new(1, 0)).Problem.Demand[39..42]);
    }

    [Fact]
    public void The_battery_follows_any_load_in_the_dear_hours_holds_before_them_and_charges_at_night()
    {
        Live(days: 7, time => new(time.Hour is >= 17 and < 21 ? 1.5 : 0.3, 0));
        Guidance At(double hour, double soc)
        {
            var time = Monday + Duration.FromHours(hour);
            var demand = _record[Quarter.Of(time) - Quarter.PerDay]!.Value;
            return Plan.Of(Look(time, demand, soc)).Guide(time, soc, demand);
        }

        Assert.Equal((200, 2500), (At(20.5, 0.6).BatteryWAt(200), At(20.5, 0.6).BatteryWAt(2500)));
        Assert.InRange(At(16, 0.8).BatteryWAt(2500), -6000, 0);
        Assert.InRange(At(5.5, 0.3).BatteryWAt(300), -6000, -3000);
    }

    [Theory]
    [InlineData(0.2, 0.1, Curtailment.None)]
    [InlineData(0.2, -0.1, Curtailment.Export)]
    [InlineData(-0.1, -0.1, Curtailment.AllPv)]
    [InlineData(-0.001, 0.08, Curtailment.None)]
    public void PV_is_curtailed_only_where_it_costs_money(double buy, double sell, Curtailment expected) =>
        Assert.Equal(expected, Plan.CurtailmentAt(new(buy, sell), new(10, 10)));

    [Fact]
    public void A_quarter_that_was_seen_in_part_teaches_nothing_but_counts_for_the_months_peak()
    {
        var calendar = House.Site().Planning!.Tariff.Calendar;
        _record.Add(Monday - Duration.FromDays(3), Monday - Duration.FromDays(2), new(50, 0), meterKw: 50);
        _record.Add(Monday + Duration.FromMinutes(10), Monday + Duration.FromMinutes(15), new(9, 0), meterKw: 9);
        Assert.Null(_record[Quarter.Of(Monday)]);
        Assert.Equal(3, _record.MonthPeakKw(Monday + Duration.FromHours(1), calendar), 1e-9);
    }

    private void Live(int days, Func<LocalDateTime, Demand> demandAt)
    {
        for (var time = Monday - Duration.FromDays(days); time < Monday; time += Quarter.Length)
            _record.Add(time, time + Quarter.Length, demandAt(time.InUtc().LocalDateTime), 0);
    }

    private Outlook Look(Instant now, Demand present, double soc = 0.5)
    {
        var site = House.Site();
        return new Adviser(SiteModel.Of(site.Spec), site.Planning!, _record, _feeds).Look(now, soc, present)!;
    }
}
