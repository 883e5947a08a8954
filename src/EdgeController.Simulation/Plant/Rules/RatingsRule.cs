using EdgeController.Control.Equipment;

namespace EdgeController.Simulation.Plant;

/// <summary>The fuse, the export limit, the converters' ratings and the contactors' inrush.</summary>
internal sealed class RatingsRule : Rule
{
    private readonly Watch _grid;
    private readonly (Watch Power, Watch Current)[] _converters;
    private int _inrushes;

    public RatingsRule(SitePlant plant)
        : base(plant)
    {
        _grid = After(2 * plant.Spec.Grid.MeterLag.TotalSeconds + 4 + 3 * plant.Spec.Settings.Period.TotalSeconds);
        _converters = [.. plant.Converters.Select(_ => (AtOnce(), After(4)))];
    }

    public override void Inspect()
    {
        var (grid, limits) = (Plant.Grid, Plant.Spec.Grid);
        var isBeyond = grid.PowerW > 1.01 * limits.FuseLimitW || -grid.PowerW > 1.01 * limits.ExportLimitW + 10;
        if (_grid.Begins(isBeyond && grid.PowerW * grid.ConvertersW > 0 && Expectable.MustKeepGridLimit))
            Record(ViolationKind.GridLimit, $"the grid carries {grid.PowerW:0} W");
        for (var i = 0; i < _converters.Length; i++)
        {
            var converter = Plant.Converters[i];
            var isOverCurrent =
                converter.Spec.Role == ConverterRole.Module
                && Math.Abs(converter.PowerW + converter.LossW) / 1.01 > converter.Spec.MaxCurrentA * Plant.BusV;
            if (
                _converters[i].Power.Begins(!converter.Spec.Rated.Scaled(1.01).Contains(converter.PowerW))
                | _converters[i].Current.Begins(isOverCurrent && Expectable.LearnsLimitsOf(Plant.Battery!))
            )
            {
                Record(ViolationKind.ConverterLimit, $"{converter.Spec.Name} carries {converter.PowerW:0} W");
            }
        }

        for (; _inrushes < Plant.Panel.Inrushes; _inrushes++)
            Record(ViolationKind.Inrush, "a contactor closed onto a link that was not precharged");
    }
}
