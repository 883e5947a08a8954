namespace EdgeController.Simulation.Plant;

/// <summary>Something that must hold in the plant.</summary>
internal abstract class Rule(SitePlant plant)
{
    protected SitePlant Plant => plant;

    protected IRuleWaivers Waivers => plant.Referee.Waivers;

    protected bool IsDispatching => plant.Referee.IsDispatching();

    public abstract void Inspect();

    protected SpellWatch After(double seconds) => new(plant, ReactionTime(seconds));

    protected SpellWatch AtOnce() => new(plant, TimeSpan.Zero);

    protected ExcessWatch ExcessAfter(double seconds) => new(plant, ReactionTime(seconds));

    protected void Record(ViolationKind kind, string detail) => plant.Referee.Record(new Violation(kind, plant.Now, detail));

    /// <summary>Says, in every step, whether a fault relaxes this rule.</summary>
    protected void Tally(ViolationKind kind, bool isWaived) => plant.Referee.Tally(kind, isWaived);

    // So many seconds and three cycles.
    private TimeSpan ReactionTime(double seconds) => TimeSpan.FromSeconds(seconds) + 3 * plant.Spec.Settings.Period;
}
