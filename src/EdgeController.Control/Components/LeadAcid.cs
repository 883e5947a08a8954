namespace EdgeController.Control.Components;

/// <summary>Ours: an open-circuit voltage linear in SoC, a resistance, and a charging overvoltage that rises steeply near full.</summary>
public sealed record LeadAcid(double CapacityAh, double EmptyV, double FullV, double InternalOhm)
{
    public double OpenCircuitV(double soc) => double.Lerp(EmptyV, FullV, soc);

    public double ResistanceOhm(double soc, bool isCharging) =>
        InternalOhm + (isCharging ? 0.2 * FullV / CapacityAh * Math.Pow(soc, 6) / (1.001 - soc) : 0);

    /// <param name="currentA">Positive when discharging.</param>
    public double TerminalV(double soc, double currentA) => OpenCircuitV(soc) - currentA * ResistanceOhm(soc, currentA < 0);

    /// <summary>The SoC at which the model shows this voltage at this current.</summary>
    internal double SocAt(double terminalV, double currentA)
    {
        var (low, high) = (0.0, 1.0);
        for (var halving = 0; halving < 14; halving++)
            (low, high) = TerminalV((low + high) / 2, currentA) < terminalV ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return (low + high) / 2;
    }
}
