namespace EdgeController.Commissioning;

/// <summary>Ends a step from however deep in it.</summary>
internal sealed class StepEnded(Outcome outcome, string why) : Exception(why)
{
    public Outcome Outcome => outcome;

    public static StepEnded Failed(string cause) => new(Outcome.Failed, cause);

    public static StepEnded NotApplicable(string reason) => new(Outcome.NotApplicable, reason);
}
