using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;

namespace EdgeController.Control.Limits;

/// <summary>The fuse and the export limit, as DC power for all grid converters together.</summary>
internal sealed class GridBudget(SiteSpec site)
{
    // What is left for the grid when the battery is spent must also cover the errors of measuring it.
    private const double NeedMargin = 1.1;

    // A guess may take the battery below its window, as any load may, but not this far.
    private const double NearlyEmptySoc = 0.08;
    private static readonly TimeSpan RemembersLoadFor = TimeSpan.FromMinutes(15);

    private readonly ConverterSpec[] _converters = [.. site.GridConverters];
    private readonly double _ratingW = site.GridConverters.Sum(converter => converter.RatingW);

    /// <summary>What is safe with nothing measured.</summary>
    public PowerRange Blind => Of(site.Grid.OtherLoadW, 0);

    /// <summary>A converter's part of the blind budget, which it keeps to in its fallback.</summary>
    public PowerRange BlindShare(ConverterSpec converter) => Blind.Scaled(converter.RatingW / _ratingW).Within(converter.Rated);

    /// <summary>The converters' hard limit. A lost meter's last reading has no part in it, so a guess can never starve the bus.</summary>
    public PowerRange Of(Assessment now) => Beside(now, now.Tuning.Has(Guards.UnknownPower) ? 0 : now.Meter.LastSeen.PowerW);

    /// <summary>What dispatch may ask of the grid converters together.</summary>
    public PowerRange Room(Assessment now)
    {
        PowerRange capacity = default;
        foreach (var converter in now.GridConverters)
            capacity = capacity.Plus(converter.Capacity);
        var room = Headroom.Of(capacity.Within(Of(now)));

        // For a while the AC load is taken to be as it was last seen, but only as far as the battery can make up for that.
        if (now.Meter is { OtherLoadW: null, LastSeen: var (lastW, seenAt) } && now.Now - seenAt < RemembersLoadFor)
            room = room with { MaxW = Math.Min(room.MaxW, Math.Max(Headroom.Of(Beside(now, lastW)).MaxW, NeededW(now))) };

        // A budget within the meter's noise is none.
        return PowerRange.Of(room.SourceW, room.SinkW < now.Tuning.Control.HysteresisW ? 0 : room.SinkW);
    }

    private static double NeededW(Assessment now)
    {
        var batteryW =
            now is { HasBattery: true, Battery: { } battery } && battery.Soc > NearlyEmptySoc
                ? battery.Permitted.Within(now.BatteryConverter?.Capacity ?? battery.Permitted).SourceW
                : 0;
        return NeedMargin * now.NetDemandW + now.Tuning.Control.HysteresisW - Headroom.Of(PowerRange.Of(batteryW, 0)).MaxW;
    }

    /// <param name="guessedLoadW">The least AC load to assume while there is no meter.</param>
    private PowerRange Beside(Assessment now, double guessedLoadW)
    {
        var other = now.Meter.OtherLoadRange;
        if (now.Meter.OtherLoadW is not null)
            return Of(other.MaxW, other.MinW);

        // A silent converter runs on. A meter shows what it takes; without one, assume all that it may.
        var budget = Of(Math.Max(other.MaxW, guessedLoadW), other.MinW);
        foreach (var converter in now.GridConverters)
            budget = converter.IsHeard ? budget : budget.Less(BlindShare(converter.Spec));
        return budget;
    }

    private PowerRange Of(double mostOtherLoadW, double leastOtherLoadW)
    {
        var acImportW = Math.Max(0, site.Grid.FuseLimitW - mostOtherLoadW);
        return PowerRange.Of(acImportW - MostLossW(acImportW), site.Grid.MostExportW + leastOtherLoadW);
    }

    /// <summary>However the power is shared: all converters run, and each watt takes the dearest way.</summary>
    private double MostLossW(double powerW)
    {
        var idleLossW = 0.0;
        var lossPerWatt = 0.0;
        foreach (var converter in _converters)
        {
            var shareW = Math.Clamp(powerW, 1, Math.Max(1, converter.RatingW));
            var ownIdleLossW = converter.Loss.RunningLossW(0);
            idleLossW += ownIdleLossW;
            lossPerWatt = Math.Max(lossPerWatt, (converter.Loss.RunningLossW(shareW) - ownIdleLossW) / shareW);
        }

        return idleLossW + lossPerWatt * Math.Min(powerW, _ratingW);
    }
}
