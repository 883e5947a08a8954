namespace EdgeController.Control.Components;

/// <summary>A span of the state of charge, as fractions.</summary>
public readonly record struct SocWindow(double Min, double Max)
{
    public static SocWindow Full => new(0, 1);
}

/// <summary>The energy account of a battery behind its converter.</summary>
/// <param name="CellLossPerW">The cells lose this times the square of their terminal power.</param>
public sealed record BatteryModel(double CapacityWh, double CellLossPerW, LossCurve Converter)
{
    public double TerminalW(double busW) => busW + Converter.LossW(busW);

    public double CellLossW(double terminalW) => CellLossPerW * terminalW * terminalW;

    /// <summary>How fast the stored energy falls at a terminal power.</summary>
    public double DrainW(double terminalW) => terminalW + CellLossW(terminalW);

    /// <summary>The part of <paramref name="limit"/> that can be kept up for <paramref name="duration"/> without leaving the window.</summary>
    public PowerRange Sustainable(double soc, SocWindow window, TimeSpan duration, PowerRange limit)
    {
        var wattsPerSoc = CapacityWh / duration.TotalHours;
        return PowerRange.Of(
            sourceW: MostWithin((soc - window.Min) * wattsPerSoc, +1, limit.SourceW),
            sinkW: MostWithin((window.Max - soc) * wattsPerSoc, -1, limit.SinkW)
        );
    }

    /// <summary>The bus power at which the terminals carry <paramref name="terminalW"/>.</summary>
    public double BusW(double terminalW)
    {
        // Loss changes far more slowly than power, so this settles to a milliwatt in a few rounds.
        var busW = terminalW;
        for (var round = 0; round < 6; round++)
            busW = terminalW - Converter.RunningLossW(busW);
        return busW;
    }

    private double MostWithin(double budgetW, int direction, double limitW)
    {
        // Room for less than the converter's own idle loss is no room.
        if (budgetW <= Converter.RunningLossW(0) || limitW == 0)
            return 0;
        if (direction * DrainW(TerminalW(direction * limitW)) <= budgetW)
            return limitW;
        var drainW = direction * budgetW;
        var terminalW = 2 * drainW / (1 + Math.Sqrt(Math.Max(0, 1 + 4 * CellLossPerW * drainW)));
        return Math.Clamp(direction * BusW(terminalW), 0, limitW);
    }
}
