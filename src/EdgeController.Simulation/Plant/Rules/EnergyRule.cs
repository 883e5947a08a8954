namespace EdgeController.Simulation.Plant;

/// <summary>What the meter and the sun bring in is used, lost or stored. It guards the simulator itself, on which all other rules rest.</summary>
internal sealed class EnergyRule : Rule
{
    private const double Tolerance = 0.005;
    private const double NoiseWh = 5;

    private readonly SpellWatch _watch;
    private double _storedWh;
    private double _missingWh;
    private double _turnoverWh;

    public EnergyRule(SitePlant plant)
        : base(plant) => (_watch, _storedWh) = (AtOnce(), plant.StoredWh);

    public override void Inspect()
    {
        var (hours, storedWh) = (Plant.SlowStep.TotalHours, Plant.StoredWh);
        var (inW, outW) = (
            Plant.Grid.PowerW - (Plant.Grid.IsPresent ? Plant.Grid.OtherLoadW : 0) + Plant.PvW,
            Plant.LoadSuppliedW + Plant.LossW
        );
        _missingWh += (inW - outW) * hours - (storedWh - _storedWh);
        (_turnoverWh, _storedWh) = (_turnoverWh + (Math.Abs(inW) + outW) * hours, storedWh);
        if (_watch.Begins(Math.Abs(_missingWh) > NoiseWh + Tolerance * _turnoverWh))
            Record(ViolationKind.EnergyBalance, $"{_missingWh:0.0} Wh of {_turnoverWh:0} Wh are not accounted for");
    }
}
