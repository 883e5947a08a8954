using EdgeController.Control.Rack;
using EdgeController.Control.Sharing;

namespace EdgeController.Tests.Control;

public class ModuleCountTests
{
    [Theory]
    [InlineData(2.5, 1, 97.10, 93.00)]
    [InlineData(5, 1, 97.40, 96.00)]
    [InlineData(10, 3, 97.47, 97.10)]
    [InlineData(15, 4, 97.60, 97.60)]
    [InlineData(25, 4, 97.50, 97.50)]
    [InlineData(50, 4, 97.15, 97.15)]
    [InlineData(-2.5, 1, 96.00, 80.00)]
    [InlineData(-5, 1, 97.35, 92.00)]
    [InlineData(-10, 2, 97.35, 96.00)]
    [InlineData(-15, 3, 97.35, 97.30)]
    [InlineData(-25, 4, 96.90, 96.90)]
    [InlineData(-50, 4, 95.50, 95.50)]
    public void The_reference_rack_has_the_methods_counts_and_efficiencies(double kw, int count, double bestPercent, double allFourPercent)
    {
        ConverterOffer[] modules =
        [
            .. ReferenceSite.Rack.Site().Spec.Converters.Select(module => new ConverterOffer(module.RatingW, module.Loss)),
        ];
        double Percent(int running) =>
            100 * Math.Abs(kw) / (Math.Abs(kw) + ModuleCount.LossW(1000 * kw, modules.AsSpan(0, running)) / 1000);
        Assert.Equal(count, ModuleCount.Best(1000 * kw, modules));
        Assert.Equal(bestPercent, Percent(count), 0.005);
        Assert.Equal(allFourPercent, Percent(4), 0.005);
    }
}
