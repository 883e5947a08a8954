using CsCheck;
using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Measure;

namespace EdgeController.Tests.Control;

public class MeasuredLimitsTests
{
    private const double Ohm = 0.02;

    private static readonly BatterySpec Battery = House.Site().Spec.Battery!;

    [Fact]
    public void Whatever_is_measured_the_limits_are_never_wider_than_the_bms_states() =>
        Property.Holds(
            Gen.Select(Gen.Double[40, 60], Gen.Double[-200, 200], Gen.Double[0, 120], Gen.Double[-3000, 3000]).Array[20],
            readings =>
            {
                var limits = new MeasuredLimits(Battery);
                foreach (var (second, (voltageV, currentA, limitA, otherW)) in readings.Index())
                {
                    var narrowed = limits.Narrow(Stated(voltageV, currentA, limitA), voltageV * currentA - otherW, otherW, Ohm, Seconds(second));
                    Assert.InRange(narrowed.ChargeLimitA, 0, limitA);
                    Assert.InRange(narrowed.DischargeLimitA, 0, limitA);
                }
            },
            count: 100
        );

    [Theory]
    [InlineData(0.7)]
    [InlineData(1.0)]
    [InlineData(2.5)]
    public void Charging_settles_at_the_voltage_limit_also_if_the_resistance_is_misjudged(double trueOverAssumed)
    {
        var limits = new MeasuredLimits(Battery);
        var chargeA = 0.0;
        double VoltageV() => 56 + trueOverAssumed * Ohm * chargeA;
        for (var second = 0; second < 30; second++)
            chargeA = limits.Narrow(Stated(VoltageV(), -chargeA, 100), -chargeA * VoltageV(), 0, Ohm, Seconds(second)).ChargeLimitA;

        Assert.Equal(56.8, VoltageV(), 0.01);
    }

    [Fact]
    public void A_flow_that_we_do_not_command_is_taken_off_a_limit_that_it_breaks()
    {
        var narrowed = new MeasuredLimits(Battery).Narrow(Stated(50, 75, 50), ownW: 2250, uncommandedW: 1500, Ohm, Seconds(1));
        Assert.Equal(20, narrowed.DischargeLimitA);
    }

    [Fact]
    public void After_a_trip_the_current_returns_slowly_and_after_a_second_it_stays_below_the_cause()
    {
        var trips = new TripMemory(fullA: 120);
        var (currentA, closedUntil, tripTimes) = (60.0, 0, new List<int>());
        for (var second = 1; second <= 300; second++)
        {
            if (currentA > 30 && second > 1)
            {
                closedUntil = second + 5;
                tripTimes.Add(second);
            }

            var statedA = second < closedUntil ? 0 : 120;
            trips.Update(statedA, currentA, Seconds(second));
            currentA = Math.Min(60, Math.Min(statedA, trips.CeilingA));
        }

        Assert.Equal([2, 15], tripTimes);
        Assert.InRange(currentA, 20, 30);
    }

    private static BatteryCondition Stated(double voltageV, double currentA, double limitA) =>
        new BatteryCondition(0.5, voltageV, currentA, default, 0, 0, 46, 56.8, false).WithLimits(limitA, limitA, Battery.Model);
}
