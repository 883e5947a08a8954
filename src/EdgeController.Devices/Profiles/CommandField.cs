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
}

public static class CommandFields
{
    public const int Count = (int)CommandField.BatteryMaxV + 1;

    public static string NameOf(CommandField field) => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.ToString());

    /// <summary>Lays a command out by <see cref="CommandField"/>.</summary>
    public static void Spread(in ConverterCommand command, Span<double> values)
    {
        Spread(command.Active, values);
        Spread(command.Fallback, values[(int)CommandField.FallbackMode..]);
        ReadOnlySpan<double> rest = [command.Timeout.TotalSeconds, command.BandLowV, command.BandHighV, command.BatteryMinV, command.BatteryMaxV];
        rest.CopyTo(values[(int)CommandField.TimeoutS..]);
    }

    public static ConverterCommand Gather(ReadOnlySpan<double> values)
    {
        var rest = values[(int)CommandField.TimeoutS..];
        return new(GatherSetpoints(values), GatherSetpoints(values[(int)CommandField.FallbackMode..]), TimeSpan.FromSeconds(rest[0]), rest[1], rest[2], rest[3], rest[4]);
    }

    private static void Spread(in Setpoints s, Span<double> values)
    {
        ReadOnlySpan<double> all = [(double)s.Mode, s.PowerW, s.VoltageV, s.DroopOhm, s.Limit.SourceW, s.Limit.SinkW, s.ChargeLimitA, s.DischargeLimitA];
        all.CopyTo(values);
    }

    private static Setpoints GatherSetpoints(ReadOnlySpan<double> v) => new((ConverterMode)v[0], v[1], v[2], v[3], PowerRange.Of(v[4], v[5]), v[6], v[7]);
}
