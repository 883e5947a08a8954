namespace EdgeController.Studies.Design;

/// <param name="BreakerA">Null where the catalogue has none that is large enough.</param>
/// <param name="Runs">Of that wire, in parallel.</param>
public sealed record CircuitSize(string Name, double RatedA, double? BreakerA, string Wire, int Runs, double ShortCircuitA);

/// <summary>Wires and breakers (Habibi 2021, equations 3, 13 and 14). A first estimate, and no substitute for an electrician's design.</summary>
internal static class Protection
{
    private const double BreakerMargin = 1.25;
    private const double CopperOhmMm2PerM = 0.0172;

    public static CircuitSize Size(Circuit circuit, double volts, Catalogue catalogue)
    {
        var battery = catalogue.Battery;
        var ratedA = (circuit.PowerW ?? 1000 * battery.CapacityKwh * battery.CRate) / volts;
        double? breakerA = Array.Find(catalogue.BreakerRatingsA, rating => rating >= BreakerMargin * ratedA - 1e-9) is > 0 and var found
            ? found
            : null;

        // The breaker protects the wire, so the wire must bear the breaker's current.
        var neededA = breakerA ?? BreakerMargin * ratedA;
        var runs = (int)Math.Ceiling(neededA / catalogue.Wires[^1].MaxA);
        var wire = Array.Find(catalogue.Wires, wire => runs * wire.MaxA >= neededA)!;
        var (inSeries, inParallel) = (volts / battery.BlockV, 1000 * battery.CapacityKwh / volts / battery.BlockAh);
        var ohm = circuit.PowerW is null
            ? inSeries * battery.BlockOhm / inParallel
            : CopperOhmMm2PerM * 2 * circuit.LengthM / (runs * wire.SquareMm);
        return new CircuitSize(circuit.Name, ratedA, breakerA, wire.Name, runs, volts / ohm);
    }
}
