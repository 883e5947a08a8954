using EdgeController.Control.Components;
using EdgeController.Control.Equipment;

namespace EdgeController.Control.Droop;

/// <summary>A converter's no-load voltage, and how it falls with current.</summary>
public readonly record struct DroopLine(double VoltageV, double Ohm);

/// <summary>The droop laws of Lee (2020). Each gives one battery's line from that battery's own state.</summary>
public sealed class DroopLaw(BusSpec bus, DroopSettings settings, ConverterSpec converter, CycleLife? life)
{
    // The continuation begins this far below the turning point, where the cost still falls.
    private const double BeforeTurning = 0.05;
    private const double MostSlopeFactor = 4;

    private readonly double _kneeSoc = life is { TurningSoc: < 1 } ? life.TurningSoc - BeforeTurning : 0.999;

    internal DroopSettings Settings { get; set; } = settings;

    public DroopLine LineAt(double soc, bool isCharging)
    {
        var line = Settings.Law switch
        {
            DroopKind.Power => new DroopLine(bus.NominalV, bus.DroopOhm(converter)), // Equation 1
            DroopKind.AdaptivePower => new DroopLine(bus.NominalV, bus.DroopOhm(converter) * SlopeFactor(soc, isCharging)), // Equation 2
            _ => new DroopLine(FreeVoltageV(soc), Settings.LocalOhm ?? bus.DroopOhm(converter)),
        };

        return line with
        {
            VoltageV = Confine(line.VoltageV),
        };
    }

    /// <summary>Here the band holds the setpoint, so the law does not steer.</summary>
    public bool IsConfinedAt(double soc) => FreeVoltageV(soc) is var freeV && freeV != Confine(freeV);

    /// <summary>Within the band, and below the voltage at which PV backs off.</summary>
    internal double Confine(double voltageV) => Math.Clamp(voltageV, bus.StandbyLowV, bus.NominalV + bus.DroopV);

    /// <summary>The setpoint before the band confines it.</summary>
    public double FreeVoltageV(double soc) =>
        bus.NominalV
        + Settings.Law switch
        {
            DroopKind.Soc => Settings.SocSlopeV * (soc - 0.5), // Equation 4
            DroopKind.IncrementalCost => Settings.CostSlopeV * (Settings.NominalCost - SteeringCost(soc)), // Equation 8
            _ => 0,
        };

    /// <summary>
    /// The incremental cost, continued so that it always falls (ours). Where the true cost rises with SoC, equation 8 would have
    /// a fuller battery charge harder. The continuation is an exponential with the same value and slope at the knee.
    /// </summary>
    public double SteeringCost(double soc) =>
        soc <= _kneeSoc
            ? life!.IncrementalCost(soc)
            : life!.IncrementalCost(_kneeSoc)
                * Math.Exp((soc - _kneeSoc) * life.IncrementalCostSlope(_kneeSoc) / life.IncrementalCost(_kneeSoc));

    // Both coefficients are set so that a half-full battery has the plain slope.
    private double SlopeFactor(double soc, bool isCharging) =>
        Math.Clamp(
            Math.Pow(2 * Math.Max(soc, 0.01), isCharging ? Settings.Exponent : -Settings.Exponent),
            1 / MostSlopeFactor,
            MostSlopeFactor
        );
}
