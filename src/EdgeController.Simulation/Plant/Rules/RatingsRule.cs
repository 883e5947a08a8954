using EdgeController.Control.Equipment;

namespace EdgeController.Simulation.Plant;

/// <summary>The converters' ratings and the contactors' inrush.</summary>
internal sealed class RatingsRule : Rule
{
    private const double Tolerated = 1.01;

    private readonly (SpellWatch Power, ExcessWatch Current)[] _converters;
    private int _inrushes;

    public RatingsRule(SitePlant plant)
        : base(plant) => _converters = [.. plant.Converters.Select(_ => (AtOnce(), ExcessAfter(4)))];

    public override void Inspect()
    {
        for (var i = 0; i < _converters.Length; i++)
        {
            // A converter keeps to its rating as its own ammeter shows it.
            var converter = Plant.Converters[i];
            var sensedW = converter.PowerW / converter.TruePerSensed;
            var overCurrentW =
                converter.Spec.Role == ConverterRole.Module && Waivers.LearnsLimitsOf(Plant.Battery!)
                    ? Math.Abs(sensedW + converter.Spec.Loss.LossW(sensedW)) / Tolerated - converter.Spec.MaxCurrentA * Plant.BusV
                    : 0;
            if (
                _converters[i].Power.Begins(!converter.Spec.Rated.Scaled(Tolerated).Contains(sensedW))
                | _converters[i].Current.Begins(overCurrentW)
            )
            {
                Record(ViolationKind.ConverterLimit, $"{converter.Spec.Name} carries {converter.PowerW:0} W");
            }
        }

        for (; _inrushes < Plant.Panel.Inrushes; _inrushes++)
            Record(ViolationKind.Inrush, "a contactor closed onto a link that was not precharged");
    }
}
