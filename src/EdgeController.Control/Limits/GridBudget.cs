using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Limits;

/// <summary>The fuse and the export limit, as DC power for all grid converters together.</summary>
internal sealed class GridBudget(SiteSpec site)
{
    private readonly ConverterSpec[] _converters = [.. site.GridConverters];

    /// <summary>What is safe with nothing measured.</summary>
    public PowerRange Blind => Of(site.Grid.OtherLoadW, 0);

    /// <summary>A converter's part of the blind budget, which it keeps to in its fallback.</summary>
    public PowerRange BlindShare(ConverterSpec converter)
    {
        var totalW = 0.0;
        foreach (var other in _converters)
            totalW += other.RatingW;
        return Blind.Scaled(converter.RatingW / totalW).Within(converter.Rated);
    }

    public PowerRange Of(Assessment now)
    {
        var budget = Of(now.OtherAcLoad.MostW, now.OtherAcLoad.LeastW);
        foreach (var converter in now.GridConverters)
        {
            // A silent converter runs on. A meter shows what it takes; without one, assume all that it may.
            if (!converter.IsHeard && now.OtherAcLoadW is null)
                budget = budget.Less(BlindShare(converter.Spec));
        }

        return budget;
    }

    /// <summary>What dispatch may ask of the grid converters together.</summary>
    public PowerRange Room(Assessment now)
    {
        PowerRange capacity = default;
        foreach (var converter in now.GridConverters)
            capacity = capacity.Plus(converter.Capacity);
        var room = Headroom.Of(capacity.Within(Of(now)));

        // A budget within the meter's noise is none.
        return PowerRange.Of(room.SourceW, room.SinkW < now.Tuning.Control.HysteresisW ? 0 : room.SinkW);
    }

    private PowerRange Of(double mostOtherLoadW, double leastOtherLoadW)
    {
        var acImportW = Math.Max(0, site.Grid.FuseLimitW - mostOtherLoadW);
        var lossW = 0.0;
        foreach (var converter in _converters)
            lossW += converter.Loss.RunningLossW(Math.Min(acImportW, converter.RatingW));
        return PowerRange.Of(acImportW - lossW, site.Grid.MostExportW + leastOtherLoadW);
    }
}
