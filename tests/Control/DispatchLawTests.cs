using EdgeController.Control.Components;
using EdgeController.Control.Dispatch;
using EdgeController.Control.Equipment;
using EdgeController.Control.Sharing;

namespace EdgeController.Tests.Control;

public class DispatchLawTests
{
    [Theory]
    [InlineData(50, 0, 80, DispatchRule.BatteryOnPartialLoad, 50, 0)]
    [InlineData(50, 0, 20, DispatchRule.GridAtPartialLoadLimit, -50, 100)]
    [InlineData(100, 600, 600, DispatchRule.BatteryAlone, 100, 0)]
    [InlineData(700, 600, 6000, DispatchRule.GridAlone, 0, 700)]
    public void Dual_objective_follows_its_table(double netW, double normalW, double fullW, DispatchRule rule, double batteryW, double gridW)
    {
        var law = new DualObjective(partialLoadLimitW: 100);
        var importing = law.Decide(netW, new(PowerRange.Of(normalW, 6000), PowerRange.Of(fullW, 6000)));
        var exporting = law.Decide(-netW, new(PowerRange.Of(6000, normalW), PowerRange.Of(6000, fullW)));
        Assert.Equal((rule, batteryW, gridW), (importing.Rule, importing.BatteryW, importing.GridW));
        Assert.Equal((rule, -batteryW, -gridW), (exporting.Rule, exporting.BatteryW, exporting.GridW));
    }

    [Fact]
    public void Bms_limits_outrank_the_partial_load_limit() => Assert.Equal(50, new DualObjective(100).Decide(50, default).GridW);

    /// <summary>The expected values are those of an independent implementation of the same method.</summary>
    [Theory]
    [InlineData(16, 0, 0, 315.5, 80.9, 18.2, 4123.7, 377.2)]
    [InlineData(10, 0, 0, 234.6, 80.9, 18.2, 4047.9, 382.4)]
    [InlineData(16, 0.15, 0, 155.1, 80.9, 18.2, 3971.9, 385.9)]
    [InlineData(16, 0.5, 0, 208.8, 80.9, 18.2, 4023.7, 384.0)]
    [InlineData(16, 0, 0.05, 243.2, 125.9, 19.0, 4016.1, 296.2)]
    [InlineData(16, 0, 0.2, 165.9, 231.7, 53.6, 4062.8, 280.5)]
    [InlineData(16, 0.2, 0.03, 156.1, 81.6, 17.9, 3979.3, 392.0)]
    public void The_laws_give_the_reference_year_of_the_measured_house(double fuseA, double chi, double beta, params double[] expectedKwh)
    {
        var (loadW, pvW) = (Year("load", 6354), Year("pv", 3113));
        ConverterOffer[] offers = [.. new[] { 1 - chi, chi }.Where(share => share > 0).Select(share => share * GridSpec.FusePowerW(400, fuseA, 3))
            .Select(ratingW => new ConverterOffer(ratingW, QuadraticLoss.TypicalGridConverter(ratingW)))];
        IDispatchLaw law = beta > 0 ? new DualObjective(beta * offers.Min(offer => offer.CapacityW)) : new SelfConsumption();
        var (battery, pv) = (new BatteryModel(7500, 8e-6, QuadraticLoss.TypicalBatteryConverter(6000)), QuadraticLoss.TypicalPvConverter(3680));
        var (soc, sharesW, actualKwh) = (0.5, new double[offers.Length], new double[5]);

        for (var i = 0; i < loadW.Length; i++)
        {
            PowerRange Reach(SocWindow window) => battery.Sustainable(soc, window, Minutes(15), PowerRange.Symmetric(6000));
            var plan = law.Decide(loadW[i] - Math.Max(0, pvW[i] - pv.LossW(pvW[i])), new(Reach(new(0.15, 0.9)), Reach(SocWindow.Full)));
            new MasterSlaveSharing().Share(plan.GridW, offers, sharesW);
            var (gridLossW, terminalW) = (sharesW.Zip(offers, (w, offer) => offer.Loss.LossW(w)).Sum(), battery.TerminalW(plan.BatteryW));
            soc -= battery.DrainW(terminalW) / 4 / battery.CapacityWh;
            double[] watts = [gridLossW, terminalW - plan.BatteryW, battery.CellLossW(terminalW), Math.Max(0, plan.GridW + gridLossW), Math.Max(0, -plan.GridW - gridLossW)];
            actualKwh = [.. actualKwh.Zip(watts, (kwh, w) => kwh + w / 4000)];
        }

        Assert.All(expectedKwh.Zip(actualKwh), pair => Assert.Equal(pair.First, pair.Second, pair.First * (beta > 0 ? 0.03 : 0.02)));
    }

    private static double[] Year(string column, double totalKwh)
    {
        var all = Repository.MeasuredHouse(column);
        var year = all.Between(all.Start, all.Start + NodaTime.Duration.FromDays(365));
        return year.Times(totalKwh / year.TotalKwh).Watts.ToArray();
    }
}
