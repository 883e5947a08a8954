using CsCheck;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Tests.Control;

public class MeasureTests
{
    private static readonly TimeSpan Period = Ms(100);
    private static readonly TimeSpan DeclaredLag = Seconds(2);

    [Fact]
    public void A_sound_meter_is_never_accused_whatever_our_steps_and_the_load_do() =>
        Property.Holds(
            Gen.Int,
            seed =>
            {
                var random = new Random(seed);
                var meter = new Meter(lag: DeclaredLag * random.NextDouble());
                for (var step = 0; step < 30; step++)
                {
                    var powerW = random.Next(-5000, 5000);
                    if (random.Next(2) == 0)
                        meter.OwnW = powerW;
                    else
                        meter.LoadW = powerW;
                    meter.Run(Seconds(random.Next(3, 30)));
                    Assert.Equal(default, meter.Total.Symptom);
                    Assert.Equal(meter.LoadW, meter.Total.OtherW);
                }
            },
            count: 30
        );

    [Fact]
    public void An_unanswered_step_does_not_move_the_load_and_ends_as_a_frozen_meter()
    {
        var meter = new Meter(Seconds(1)) { LoadW = 2000 };
        meter.Run(Seconds(10));
        meter.IsFrozen = true;
        meter.OwnW = -2000;
        meter.Run(Seconds(13));
        Assert.Equal((default, 2000), (meter.Total.Symptom, meter.Total.OtherW));

        meter.Run(Seconds(2));
        Assert.Equal((SymptomKind.Frozen, null), (meter.Total.Symptom.Kind, meter.Total.OtherW));

        meter.IsFrozen = false;
        meter.Run(Seconds(1));
        Assert.Equal((default, 2000), (meter.Total.Symptom, meter.Total.OtherW));
    }

    [Fact]
    public void The_end_of_a_blip_that_the_meter_never_saw_is_no_step()
    {
        var meter = new Meter(Seconds(1)) { IsFrozen = true, OwnW = 1000 };
        meter.Run(Ms(300));
        meter.OwnW = 0;
        meter.Run(Minutes(1));
        Assert.Equal(default, meter.Total.Symptom);
    }

    [Fact]
    public void Two_opposite_answers_are_a_reversed_meter_until_a_reset()
    {
        var meter = new Meter(Seconds(1)) { Sign = -1 };
        meter.StepThrough(0, 1000);
        Assert.Equal((default, true), (meter.Total.Symptom, meter.Total.IsDoubted));

        meter.StepThrough(0);
        Assert.Equal((SymptomKind.Reversed, null), (meter.Total.Symptom.Kind, meter.Total.OtherW));

        meter.Total.Forgive();
        Assert.Equal(default, meter.Total.Symptom);
    }

    [Fact]
    public void A_late_answer_gives_the_measured_lag_and_does_not_disturb_the_load()
    {
        var meter = new Meter(Seconds(7)) { LoadW = 500 };
        meter.StepThrough(0, 3000, -1000);
        Assert.Equal((SymptomKind.Late, 500), (meter.Total.Symptom.Kind, meter.Total.OtherW));
        Assert.Equal(7, meter.Total.Symptom.Measured, 0.2);
    }

    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.5, true)]
    public void A_still_reading_is_frozen_only_if_the_other_voltmeters_move_away(double movedV, bool isFrozen)
    {
        var watch = new FreezeWatch(nominalV: 51.2, patience: Seconds(6));
        for (var second = 0; second < 60; second++)
        {
            var voltageV = second == 0 ? 52.01 : 52;
            watch.Update(voltageV, flow: 100, voltageV, witnessV: 52 + (second > 10 ? movedV : 0), Seconds(second));
        }

        Assert.Equal(isFrozen, watch.IsFrozen);
    }

    [Fact]
    public void An_offset_is_learned_through_noise_and_an_open_cable_does_not_spoil_it()
    {
        var (offset, random) = (new VoltmeterOffset(380, savedV: null), new Random(1));
        for (var cycle = 0; cycle < 1200; cycle++)
        {
            var faultV = cycle > 600 ? 8 : 0;
            offset.Learn(1.9 + faultV + 0.2 * (random.NextDouble() - 0.5) - offset.AppliedV, cableDropV: 0, Period);
            offset.Settle(commonV: 0);
        }

        Assert.Equal(1.9, offset.AppliedV, 0.02);
    }

    [Theory]
    [InlineData(1.9, 1.9)]
    [InlineData(190, 0)]
    public void A_saved_offset_applies_at_once_unless_no_voltmeter_could_have_it(double savedV, double appliedV) =>
        Assert.Equal(appliedV, new VoltmeterOffset(380, savedV).AppliedV);

    [Theory]
    [InlineData(1.0, false)]
    [InlineData(0.93, false)]
    [InlineData(0.7, true)]
    [InlineData(0.0, true)]
    public void A_converter_fails_if_it_gives_much_less_than_it_is_told(double deliveredPart, bool hasFailed)
    {
        var spec = Rack.Site(0).Spec.Converters[0];
        var watch = new DeliveryWatch(spec, Period);
        for (var now = Period; now < Seconds(10); now += Period)
            watch.Update(orderedW: 8000, reportedW: deliveredPart * 8000, spec.Rated, isFree: false, now);

        Assert.Equal(hasFailed, watch.HasFailed);
    }

    /// <summary>A meter over our own power and a load, with the check that watches it.</summary>
    private sealed class Meter(TimeSpan lag)
    {
        private readonly List<double> _trueW = [];
        private double _shownW;
        private TimeSpan _now;

        public CheckedTotal Total { get; } =
            new(new LaggedBalance(DeclaredLag, Period), stepW: 100, DeclaredLag, StepTrial.LongestDelay, new Tuning(House.Site().Spec));

        public double OwnW { get; set; }

        public double LoadW { get; set; }

        public int Sign { get; init; } = 1;

        public bool IsFrozen { get; set; }

        public void StepThrough(params double[] ownW)
        {
            foreach (var powerW in ownW)
            {
                OwnW = powerW;
                Run(Seconds(12));
            }
        }

        public void Run(TimeSpan duration)
        {
            for (var end = _now + duration; _now < end;)
            {
                _now += Period;
                _trueW.Add(OwnW + LoadW);
                _shownW = IsFrozen ? _shownW : Sign * _trueW[Math.Max(0, _trueW.Count - 1 - (int)(lag / Period))];
                Total.Update(Reading.Of(_shownW, _now), OwnW, _now, _now);
            }
        }
    }
}
