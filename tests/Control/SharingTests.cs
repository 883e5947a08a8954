using CsCheck;
using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Sharing;

namespace EdgeController.Tests.Control;

public class SharingTests
{
    private static readonly double FuseW = GridSpec.FusePowerW(400, 16, 3);

    private static readonly Gen<ConverterOffer> Quadratics = Gen.Select(
            Gen.Double[500, 12_000],
            Gen.Double[0, 0.01],
            Gen.Double[0, 0.04],
            Gen.Double[0, 0.03]
        )
        .Select((ratingW, a, b, c) => new ConverterOffer(ratingW, new QuadraticLoss(ratingW, a, b, c)));

    private static readonly Gen<ConverterOffer> Tables = Gen.Select(Gen.Double[500, 12_000], Gen.Double[0.9, 0.98].Array[5])
        .Select(
            (ratingW, efficiencies) =>
            {
                EfficiencyPoint[] points =
                [
                    .. efficiencies.Select((efficiency, i) => new EfficiencyPoint(ratingW * (i + 1) / 5, efficiency)),
                ];
                return new ConverterOffer(ratingW, new TableLoss(points, points));
            }
        );

    [Theory]
    [InlineData(200, 42.8, 10.1, 10.1)]
    [InlineData(1000, 59.9, 33.0, 33.0)]
    [InlineData(5000, 165.9, 164.8, 164.8)]
    [InlineData(9000, 306.5, 316.1, 306.5)]
    public void The_reference_house_loses_what_the_method_says(double powerW, double oneW, double masterSlaveW, double optimalW)
    {
        ConverterOffer[] pair = [Typical(0.85 * FuseW), Typical(0.15 * FuseW)];
        foreach (var signedW in new[] { powerW, -powerW })
        {
            Assert.Equal(oneW, LossW(SharingKind.MasterSlave, signedW, [Typical(FuseW)]), 0.05);
            Assert.Equal(masterSlaveW, LossW(SharingKind.MasterSlave, signedW, pair), 0.05);
            Assert.Equal(optimalW, LossW(SharingKind.Optimal, signedW, pair), 0.05);
        }
    }

    [Theory]
    [InlineData(SharingKind.MasterSlave, 900, 1000, 0, 900, 0)]
    [InlineData(SharingKind.MasterSlave, 2500, 1000, 0, 0, 2500)]
    [InlineData(SharingKind.MasterSlave, 5400, 1000, 4500, 900, 0)]
    [InlineData(SharingKind.Equal, 2400, 1000, 800, 800, 800)]
    [InlineData(SharingKind.Equal, -6000, 1000, -2500, -1000, -2500)]
    [InlineData(SharingKind.Equal, 3000, 0, 1500, 0, 1500)]
    public void Three_unlike_converters_share_by_the_rule(
        SharingKind kind,
        double powerW,
        double smallW,
        double firstW,
        double secondW,
        double thirdW
    ) =>
        Assert.Equal(
            [firstW, secondW, thirdW],
            Shares(kind, powerW, [Typical(5000), Typical(1000) with { CapacityW = smallW }, Typical(3000)])
        );

    [Theory]
    [InlineData(SharingKind.MasterSlave)]
    [InlineData(SharingKind.Optimal)]
    [InlineData(SharingKind.Equal)]
    public void No_share_exceeds_its_limit_and_all_add_up(SharingKind kind) =>
        Property.Holds(
            Gen.Select(Gen.Select(Gen.OneOf(Quadratics, Tables), Property.AnyOf(0, 0.3, 1, 1)).Array[1, 40], Gen.Double[-1.2, 1.2]),
            sample =>
            {
                ConverterOffer[] offers =
                [
                    .. sample.Item1.Select(item => item.Item1 with { CapacityW = item.Item1.CapacityW * item.Item2 }),
                ];
                var capacityW = offers.Sum(offer => offer.CapacityW);
                var sharesW = Shares(kind, sample.Item2 * capacityW, offers);
                Assert.Equal(Math.Clamp(sample.Item2, -1, 1) * capacityW, sharesW.Sum(), 0.01);
                Assert.All(sharesW.Zip(offers), pair => Assert.InRange(pair.First * Math.Sign(sample.Item2), 0, pair.Second.CapacityW));
            },
            count: 300
        );

    [Fact]
    public void No_split_on_a_fine_grid_beats_the_optimal_one() =>
        Property.Holds(
            Gen.Select(Gen.OneOf(Quadratics, Tables).Array[3], Gen.Double[0.01, 0.98]),
            sample =>
            {
                var (offers, powerW) = (sample.Item1, sample.Item2 * sample.Item1.Sum(offer => offer.CapacityW));
                IEnumerable<double> Grid(double mostW) => Enumerable.Range(0, 61).Select(i => mostW * i / 60);
                var searchedW = (
                    from a in Grid(Math.Min(powerW, offers[0].CapacityW))
                    from b in Grid(Math.Min(powerW - a, offers[1].CapacityW))
                    where powerW - a - b <= offers[2].CapacityW
                    select offers[0].Loss.LossW(a) + offers[1].Loss.LossW(b) + offers[2].Loss.LossW(powerW - a - b)
                ).Min();
                Assert.InRange(LossW(SharingKind.Optimal, powerW, offers), 0, searchedW + 0.01);
            },
            count: 200
        );

    [Fact]
    public void Many_like_converters_run_in_the_best_count() =>
        Property.Holds(
            Gen.Double[1, 32 * 1000],
            powerW =>
            {
                var one = Typical(1000);
                var bestW = Enumerable
                    .Range(1, 32)
                    .Where(count => count * 1000 >= powerW)
                    .Min(count => count * one.Loss.LossW(powerW / count));
                Assert.Equal(bestW, LossW(SharingKind.Optimal, powerW, [.. Enumerable.Repeat(one, 32)]), 0.01);
            },
            count: 100
        );

    [Fact]
    public void A_datasheet_table_interpolates_loss_in_each_direction()
    {
        var table = new TableLoss([new(900, 0.9), new(1900, 0.95)], [new(800, 0.8), new(1800, 0.75)]);
        Assert.Equal([0, 100, 100, 400], new[] { 0, 50, 1400, -1300 }.Select(watts => Math.Round(table.LossW(watts), 6)));
    }

    private static ConverterOffer Typical(double ratingW) => new(ratingW, QuadraticLoss.TypicalGridConverter(ratingW));

    private static double[] Shares(SharingKind kind, double powerW, ConverterOffer[] offers)
    {
        var sharesW = new double[offers.Length];
        ConverterSelection.LawFor(kind, offers.Length).Share(powerW, offers, sharesW);
        return sharesW;
    }

    private static double LossW(SharingKind kind, double powerW, ConverterOffer[] offers) =>
        Shares(kind, powerW, offers).Zip(offers, (shareW, offer) => offer.Loss.LossW(shareW)).Sum();
}
