using EdgeController.Simulation.Demand;
using EdgeController.Simulation.Plant;

namespace EdgeController.Tests.Bench;

public class RefereeTests
{
    [Theory]
    [InlineData(3, 60, 0)]
    [InlineData(5, 60, 2)]
    [InlineData(0.5, 0.5, 1)]
    [InlineData(0.2, 2, 0)]
    public void An_excess_counts_if_it_outlasts_the_reaction_time_in_one_spell_or_in_many(double wrongForS, double rightForS, int count)
    {
        var plant = SitePlant.For(House.Site(), DemandProfile.Constant(0, 0));
        var watch = new ExcessWatch(plant, reactionTime: Seconds(4));
        var counted = 0;
        for (var now = Ms(100); now < Minutes(2); now += Ms(100))
        {
            plant.AdvanceTo(now);
            counted += watch.Begins(now.TotalSeconds % (wrongForS + rightForS) < wrongForS ? 30 : -5) ? 1 : 0;
        }

        Assert.Equal(count, counted);
    }
}
