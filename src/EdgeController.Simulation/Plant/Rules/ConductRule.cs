using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Simulation.Plant;

/// <summary>Converters do not work against each other, do not chatter, and stop for the emergency stop.</summary>
internal sealed class ConductRule : Rule
{
    private const int MostStarts = 6;
    private const double BusyAbove = 0.1;
    private static readonly TimeSpan ChatterWindow = TimeSpan.FromMinutes(2);

    private readonly SpellWatch _opposition;
    private readonly SpellWatch _emergency;
    private readonly SpellWatch[] _chatter;

    public ConductRule(SitePlant plant)
        : base(plant) =>
        (_opposition, _emergency, _chatter) = (
            After(10),
            new SpellWatch(plant, 2 * plant.Spec.Settings.Period),
            [.. plant.Converters.Select(_ => AtOnce())]
        );

    public override void Inspect()
    {
        PlantConverter? feeding = null,
            taking = null,
            stillOn = null;
        for (var i = 0; i < _chatter.Length; i++)
        {
            var converter = Plant.Converters[i];
            var (load, starts) = (converter.PowerW / converter.Spec.RatingW, converter.StartTimes);
            if (_chatter[i].Begins(starts.Count > MostStarts && Plant.Now - starts[^(MostStarts + 1)] < ChatterWindow))
            {
                Record(
                    ViolationKind.Chatter,
                    $"{converter.Spec.Name} started more than {MostStarts} times in {ChatterWindow.TotalMinutes} minutes"
                );
            }

            // Batteries may exchange energy; that is what droop and dispatch are for.
            if (
                converter.Spec.Role is ConverterRole.Grid or ConverterRole.Module
                && Math.Abs(load) > BusyAbove
                && Waivers.Commands(converter)
            )
            {
                (feeding, taking) = load > 0 ? (converter, taking) : (feeding, converter);
            }

            if (
                Plant.Panel.IsEmergencyPressed
                && converter.Mode != ConverterMode.Off
                && !Plant.Panel.CutsOff(i)
                && Waivers.Commands(converter)
            )
            {
                stillOn = converter;
            }
        }

        if (_opposition.Begins(feeding is not null && taking is not null))
        {
            Record(
                ViolationKind.Opposition,
                $"{feeding!.Spec.Name} gives {feeding.PowerW:0} W while {taking!.Spec.Name} takes {-taking.PowerW:0} W"
            );
        }

        if (Plant.Spec.Io.HasEmergencyStop)
            Tally(ViolationKind.EmergencyStop, Plant.Panel.IsEmergencyPressed && !Waivers.SeesEmergencyStop);
        if (_emergency.Begins(stillOn is not null && Waivers.SeesEmergencyStop))
            Record(ViolationKind.EmergencyStop, $"{stillOn!.Spec.Name} is still on, two cycles after the emergency stop");
    }
}
