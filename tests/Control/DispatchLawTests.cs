using EdgeController.Control.Components;
using EdgeController.Control.Dispatch;

namespace EdgeController.Tests.Control;

public class DispatchLawTests
{
    [Theory]
    [InlineData(50, 0, 80, DispatchRule.BatteryOnPartialLoad, 50, 0)]
    [InlineData(50, 0, 20, DispatchRule.GridAtPartialLoadLimit, -50, 100)]
    [InlineData(100, 600, 600, DispatchRule.BatteryAlone, 100, 0)]
    [InlineData(700, 600, 6000, DispatchRule.GridAlone, 0, 700)]
    public void Dual_objective_follows_its_table(
        double netW,
        double normalW,
        double fullW,
        DispatchRule rule,
        double batteryW,
        double gridW
    )
    {
        var law = new DispatchLaw(PartialLoadLimitW: 100);
        var importing = law.Decide(netW, new(PowerRange.Of(normalW, 6000), PowerRange.Of(fullW, 6000)));
        var exporting = law.Decide(-netW, new(PowerRange.Of(6000, normalW), PowerRange.Of(6000, fullW)));
        Assert.Equal((rule, batteryW, gridW), (importing.Rule, importing.BatteryW, importing.GridW));
        Assert.Equal((rule, -batteryW, -gridW), (exporting.Rule, exporting.BatteryW, exporting.GridW));
    }

    [Fact]
    public void Bms_limits_outrank_the_partial_load_limit() => Assert.Equal(50, new DispatchLaw(100).Decide(50, default).GridW);
}
