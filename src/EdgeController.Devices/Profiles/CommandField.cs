using System.Text.Json;
using EdgeController.Control.Components;
using EdgeController.Control.Signals;

namespace EdgeController.Devices.Profiles;

/// <summary>The parts of a <see cref="ConverterCommand"/> that a profile can place in registers. Files spell them in snake case.</summary>
public enum CommandField
{
    Mode,
    PowerW,
    VoltageV,
    DroopOhm,
    SourceLimitW,
    SinkLimitW,
    ChargeLimitA,
    DischargeLimitA,
    FallbackMode,
    FallbackPowerW,
    FallbackVoltageV,
    FallbackDroopOhm,
    FallbackSourceLimitW,
    FallbackSinkLimitW,
    FallbackChargeLimitA,
    FallbackDischargeLimitA,
    TimeoutS,
    BandLowV,
    BandHighV,
    BatteryMinV,
    BatteryMaxV,

    /// <summary>1 in every mode but off, for a device that has no modes.</summary>
    Enable,

    /// <summary>1 when the power is negative, for a device whose setpoints are magnitudes.</summary>
    Direction,
}

public static class CommandFields
{
    public const int Count = (int)CommandField.Direction + 1;

    public static string NameOf(CommandField field) => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.ToString());

    /// <summary>Lays a command out by <see cref="CommandField"/>.</summary>
    public static void Spread(in ConverterCommand command, Span<double> values)
    {
        Spread(command.Active, values);
        Spread(command.Fallback, values[(int)CommandField.FallbackMode..]);
        ReadOnlySpan<double> rest =
        [
            command.Timeout.TotalSeconds,
            command.BandLowV,
            command.BandHighV,
            command.BatteryMinV,
            command.BatteryMaxV,
            command.Active.Mode == ConverterMode.Off ? 0 : 1,
            command.Active.PowerW < 0 ? 1 : 0,
        ];
        rest.CopyTo(values[(int)CommandField.TimeoutS..]);
    }

    /// <summary>Changes one field of a spread command as a device would, with what follows from it.</summary>
    public static void Set(Span<double> values, CommandField field, double value)
    {
        values[(int)field] = value;
        if (field == CommandField.Enable)
            values[(int)CommandField.Mode] = (int)(value == 0 ? ConverterMode.Off : ConverterMode.Power);
        if (field == CommandField.Direction)
            values[(int)CommandField.PowerW] = value == 0 ? 1 : -1;
    }

    public static ConverterCommand Gather(ReadOnlySpan<double> values)
    {
        var rest = values[(int)CommandField.TimeoutS..];
        return new(
            GatherSetpoints(values),
            GatherSetpoints(values[(int)CommandField.FallbackMode..]),
            TimeSpan.FromSeconds(rest[0]),
            rest[1],
            rest[2],
            rest[3],
            rest[4]
        );
    }

    private static void Spread(in Setpoints s, Span<double> values)
    {
        ReadOnlySpan<double> all =
        [
            (double)s.Mode,
            s.PowerW,
            s.VoltageV,
            s.DroopOhm,
            s.Limit.SourceW,
            s.Limit.SinkW,
            s.ChargeLimitA,
            s.DischargeLimitA,
        ];
        all.CopyTo(values);
    }

    private static Setpoints GatherSetpoints(ReadOnlySpan<double> v) =>
        new((ConverterMode)v[0], v[1], v[2], v[3], PowerRange.Of(v[4], v[5]), v[6], v[7]);
}
