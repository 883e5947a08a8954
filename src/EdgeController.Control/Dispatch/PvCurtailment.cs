using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Sharing;

namespace EdgeController.Control.Dispatch;

/// <summary>Caps PV at the load plus what battery and grid can take, so a full battery never throttles PV that the loads need.</summary>
internal sealed class PvCurtailment(SiteSpec site)
{
    // PV is often read later than the other converters; unfiltered, the cap would chase its own echo.
    private readonly double _smoothing =
        1 - Math.Exp(-site.Settings.Period.TotalSeconds / Math.Max(2, 2 * site.Settings.Period.TotalSeconds));
    private double? _loadW;
    private bool _isAtCap;

    /// <summary>By our cap, or by its own band when the bus holder can take no more.</summary>
    public bool IsHoldingBack(Assessment now) => _isAtCap || now.BusV > site.Bus.NominalV + site.Bus.DroopV;

    public void Assign(Assessment now, double sinkableW)
    {
        var (pvW, ratingW) = (0.0, 0.0);
        foreach (var pv in now.PvConverters)
        {
            if (pv.IsUsable)
                (pvW, ratingW) = (pvW + Math.Max(0, pv.PowerW), ratingW + pv.Spec.RatingW);
        }

        _loadW = double.Lerp(_loadW ?? now.NetDemandW + pvW, now.NetDemandW + pvW, _smoothing);
        var capW = Math.Max(0, _loadW.Value + sinkableW);
        _isAtCap = capW < ratingW && pvW > 0 && pvW >= capW - now.Tuning.Control.HysteresisW;

        // Room is offered on top of what each string makes now, so a shaded one cannot sit on a share that another could use.
        foreach (var pv in now.PvConverters)
        {
            var ownW = Math.Max(0, pv.PowerW);
            pv.Duty = Duty.Follow(
                capW >= ratingW ? pv.Spec.RatingW
                : capW >= pvW ? ownW + (capW - pvW) * pv.Spec.RatingW / ratingW
                : ownW * capW / pvW
            );
        }
    }
}
