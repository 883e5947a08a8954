using EdgeController.Control.Measure;

namespace EdgeController.Control.Sharing;

/// <summary>Counts the changes of the converter that is to hold the bus. After a few in one minute, only those that cannot wait are made.</summary>
internal sealed class HandoverPace
{
    // Each one that is chosen may be followed by others that are forced, and the bench allows eight in all.
    private const int MostToChoose = 4;

    private readonly Allowance _handovers = new(MostToChoose, TimeSpan.FromMinutes(1));

    public TrackedConverter? Holder { get; private set; }

    public bool AllowsChoice(TimeSpan now) => _handovers.HasLeft(MostToChoose, now);

    public void Note(TrackedConverter[] converters, TimeSpan now)
    {
        var holder = Array.Find(converters, static converter => converter.Duty.Kind == DutyKind.Hold) ?? Holder;
        if (Holder is not null && holder != Holder)
            _handovers.Use(now);
        Holder = holder;
    }
}
