using EdgeController.Series.Cells;
using EdgeController.Series.Tables;

namespace EdgeController.Series.Repair;

/// <summary>Chooses how a column's readings become even steps: as a counter, as amounts at even times, or at uneven ones.</summary>
internal static class Stepping
{
    /// <returns>The steps, and the usual time between the readings that they were made of.</returns>
    public static (Steps Steps, long ResolutionS) Of(Table table, Timeline timeline, SeriesUnit? unit, ValueKind? kind, Account account)
    {
        timeline = table.IsLogOfChanges ? timeline : WithoutEmptyRows(timeline, account);
        var readings = timeline.Readings;
        var isEven = Spacing.IsEven(readings, timeline.StepS);
        var isKindGiven = kind is not null;
        if (!isKindGiven && unit?.IsEnergy() == false)
            new CounterOrAmount(table, timeline, unit, account).DoubtPower();
        kind ??= unit?.IsEnergy() == false ? ValueKind.Interval : new CounterOrAmount(table, timeline, unit, account).Decide();
        if (kind == ValueKind.Counter)
        {
            if (unit?.IsEnergy() == false || Enumerable.Range(0, readings.Count).Where(i => readings[i].IsKnown).Take(2).Count() < 2)
                throw account.Fault(readings.First.Line, "A counter needs two readings of energy", "Check --unit and --kind");
            Spacing.RefuseStrayDate(readings, timeline.StepS, account);
            return (Counter.Differences(readings, isEven ? timeline.StepS : Steps.QuarterHourS, isKindGiven, account), timeline.StepS);
        }

        Explain(table, timeline, unit, account);

        // In a log of changes, a step without a row is no gap.
        var isWhole =
            !readings.Values.Contains(double.NaN) && readings.Last.AtS - readings.First.AtS < (readings.Count - 0.5) * timeline.StepS;
        if (isEven && (isWhole || !table.IsLogOfChanges))
            return (new EvenSteps(readings, timeline.StepS, account).Place(timeline.Stamps, isQuantity: unit is not null), timeline.StepS);
        Spacing.RefuseStrayDate(readings, timeline.StepS, account);
        return (new UnevenSteps(timeline, unit, table.IsLogOfChanges, account).Place(), timeline.StepS);
    }

    private static void Explain(Table table, Timeline timeline, SeriesUnit? unit, Account account)
    {
        if (unit?.IsEnergy() == true)
            account.Understood("Each value is the energy of its own step; if it is a running total, give --kind counter.");
        account.Understood(
            timeline.Stamps == StampPlace.End ? "Each stamp ends its step; if not, give --stamps start."
            : table.IsLogOfChanges ? "The file is a log of changes, so each value holds until the next."
            : "Each stamp begins its step; if not, give --stamps end."
        );
        var readings = timeline.Readings;
        var zeros = Enumerable.Range(0, readings.Count).Where(i => readings[i] is { IsBlank: true, Value: 0 });
        if (zeros.Count() is > 0 and var count)
            account.Repaired("A blank was taken as zero (else give --blanks missing)", readings.LineOf(zeros.First()), count);
    }

    /// <summary>
    /// A column that is mostly empty shares its rows with another column: one that begins sooner, ends later or has finer steps.
    /// Its own readings then give its span and its step.
    /// </summary>
    private static Timeline WithoutEmptyRows(Timeline timeline, Account account)
    {
        var readings = timeline.Readings;
        var known = Enumerable.Range(0, readings.Count).Where(i => readings.KindOf(i) <= CellKind.DoubtfulComma);
        var knownCount = known.Count();
        if (2 * knownCount > readings.Count || knownCount < 2)
            return timeline;
        var first = known.First();
        var last = known.Last();
        var stride = known.ElementAt(1) - first;
        var isCoarser =
            stride > 1
            && stride * timeline.StepS < Seconds.Day
            && known.All(i => (i - first) % stride == 0)
            && 2 * knownCount * stride > readings.Count;

        // Blanks that count as zero are readings, unless they stand between those of a longer step.
        bool IsEmpty(int i) => isCoarser ? (i - first) % stride != 0 : double.IsNaN(readings.Values[i]) && (i < first || i > last);
        var empty = Enumerable.Range(0, readings.Count).Where(IsEmpty);
        if (empty.Count() is > 0 and var count)
            account.Repaired("A row without a value in this column was left out", readings.LineOf(empty.First()), count);
        readings.RemoveWhere(IsEmpty);
        return timeline with { StepS = Spacing.UsualStepS(readings)!.Value };
    }
}
