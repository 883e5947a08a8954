using EdgeController.Control.Signals;

namespace EdgeController.Control.Limits;

/// <summary>Puts every bus voltage of a command, and of its fallback, into the terms of that converter's own voltmeter.</summary>
internal static class VoltageCorrection
{
    /// <param name="isBatteryOnBus">Then the battery's voltages are the bus's too.</param>
    public static void Apply(ref ConverterCommand? command, double offsetV, bool isBatteryOnBus)
    {
        if (offsetV == 0 || command is not { } plain)
            return;

        var batteryOffsetV = isBatteryOnBus && plain.BatteryMaxV > 0 ? offsetV : 0;
        command = plain with
        {
            Active = plain.Active with { VoltageV = plain.Active.VoltageV + offsetV },
            Fallback = plain.Fallback with { VoltageV = plain.Fallback.VoltageV + offsetV },
            BandLowV = plain.BandLowV + offsetV,
            BandHighV = plain.BandHighV + offsetV,
            BatteryMinV = plain.BatteryMinV + batteryOffsetV,
            BatteryMaxV = plain.BatteryMaxV + batteryOffsetV,
        };
    }
}
