using EdgeController.Control.Components;
using EdgeController.Control.Equipment;

namespace EdgeController.Control.Limits;

/// <summary>The fuse and the export limit, as bus-side power for all grid converters together.</summary>
internal static class GridBudget
{
    /// <param name="otherAcLoadW">Null when unmeasured: then the declared worst is assumed for import, and none for export.</param>
    public static PowerRange Of(GridSpec grid, ReadOnlySpan<ConverterSpec> converters, double? otherAcLoadW)
    {
        var acImportW = Math.Max(0, grid.FuseLimitW - (otherAcLoadW ?? grid.OtherLoadW));
        var lossW = 0.0;
        foreach (var converter in converters)
            lossW += converter.Loss.RunningLossW(Math.Min(acImportW, converter.RatingW));
        return PowerRange.Of(acImportW - lossW, Math.Min(grid.ExportLimitW, grid.FuseLimitW) + (otherAcLoadW ?? 0));
    }
}
