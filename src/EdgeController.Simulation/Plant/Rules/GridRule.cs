using EdgeController.Simulation.Plant.Imperfect;

namespace EdgeController.Simulation.Plant;

/// <summary>The converters that can be commanded add nothing beyond the fuse or the export limit.</summary>
internal sealed class GridRule : Rule
{
    private const double Tolerated = 1.01;
    private const double ToleratedExportW = 10;

    private readonly ExcessWatch _watch;
    private readonly Instrument? _meter;

    public GridRule(SitePlant plant)
        : base(plant)
    {
        _watch = ExcessAfter(2 * plant.Spec.Grid.MeterLag.TotalSeconds + 4 + 3 * plant.Spec.Settings.Period.TotalSeconds);
        _meter = plant.MeterInstruments?.Power;
    }

    public override void Inspect()
    {
        var gridW = Plant.Grid.PowerW;
        var direction = Math.Sign(gridW);
        var limitW = gridW > 0 ? Tolerated * Plant.Spec.Grid.FuseLimitW : Tolerated * Plant.Spec.Grid.ExportLimitW + ToleratedExportW;
        var unseenW = gridW > 0 ? Waivers.UnseenGridW.ImportW : Waivers.UnseenGridW.ExportW;
        var (commandedW, uncommandedW, uncertaintyW) = Contributions(direction);
        var beyondW = Math.Abs(gridW) - limitW - uncertaintyW - (_meter?.UncertaintyAt(gridW) ?? 0);

        Tally(ViolationKind.GridLimit, (unseenW > 0 && commandedW > 0) || (uncommandedW > 0 && beyondW > commandedW));
        if (_watch.Begins(Math.Min(beyondW - unseenW, commandedW)))
            Record(ViolationKind.GridLimit, $"the grid carries {gridW:0} W");
    }

    /// <summary>What the converters add to the grid's power in its present direction, and how little of that they can know.</summary>
    private (double CommandedW, double UncommandedW, double UncertaintyW) Contributions(int direction)
    {
        var commandedW = 0.0;
        var uncommandedW = 0.0;
        var uncertaintyW = 0.0;
        foreach (var converter in Plant.Converters)
        {
            var addedW = direction * converter.ImportW;
            if (Waivers.Commands(converter))
                commandedW += addedW;
            else
                uncommandedW += addedW;

            // Without a meter, nothing corrects the errors of their own ammeters and loss curves.
            if (addedW != 0 && (_meter is null || !Waivers.IsSiteSound))
                uncertaintyW += converter.Instruments.Power.UncertaintyAt(addedW) + converter.UndeclaredLossW;
        }

        return (commandedW, uncommandedW, uncertaintyW);
    }
}
