using EdgeController.Control.Components;

namespace EdgeController.Control.Equipment;

/// <summary>The connection to the AC grid.</summary>
/// <param name="OtherLoadW">The most that AC loads beside our converters take through the fuse; assumed while no meter says better.</param>
/// <param name="MeterLag">How long ago the meter may have measured what it reports.</param>
public sealed record GridSpec(double FuseLimitW, double ExportLimitW, double OtherLoadW, bool HasMeter, TimeSpan MeterLag)
{
    public double FuseA { get; init; }

    internal double MostExportW => Math.Min(ExportLimitW, FuseLimitW);

    /// <summary>Ollas, equation 3. The voltage is line to line on three phases.</summary>
    public static double FusePowerW(double voltageV, double fuseA, int phases) => voltageV * fuseA * Math.Sqrt(phases);

    /// <summary>What a rack may feed or draw beside other loads that lie between these two.</summary>
    internal PowerRange RoomBeside(double leastLoadW, double mostLoadW) => PowerRange.Of(MostExportW + leastLoadW, FuseLimitW - mostLoadW);
}
