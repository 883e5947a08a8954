namespace EdgeController.Simulation.Plant;

/// <summary>Something that must hold in the plant.</summary>
internal abstract class Rule(SitePlant plant)
{
    protected SitePlant Plant => plant;

    protected IExpectable Expectable => plant.Referee.Expectable;

    public abstract void Inspect();

    /// <summary>So many seconds and three cycles.</summary>
    protected Watch After(double seconds) => new(plant, TimeSpan.FromSeconds(seconds) + 3 * plant.Spec.Settings.Period);

    protected Watch AtOnce() => new(plant, TimeSpan.Zero);

    protected void Record(ViolationKind kind, string detail) => plant.Referee.Record(new Violation(kind, plant.Now, detail));

    /// <summary>True once for each spell of wrong that outlasts the reaction time.</summary>
    protected sealed class Watch(SitePlant plant, TimeSpan reactionTime)
    {
        private TimeSpan? _since;
        private bool _isCounted;

        public bool Begins(bool isWrong)
        {
            var wasCounted = _isCounted;
            _since = isWrong ? _since ?? plant.Now : null;
            _isCounted = plant.Now - _since >= reactionTime;
            return _isCounted && !wasCounted;
        }
    }
}
