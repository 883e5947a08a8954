using EdgeController.Control.Equipment;
using EdgeController.Simulation.Demand;
using EdgeController.Sites;

namespace EdgeController.Simulation.Soak;

/// <summary>Load, sun and AC load for one seed. They move in steps that the site was built for, and now and then the load pulses.</summary>
internal sealed class DemandWriter(Site site, Dice dice)
{
    // Of the fuse: what AC loads may take beside a DC site.
    private const double MostAcLoadPart = 0.6;

    // Small values are more common than large ones.
    private const double Skew = 1.5;

    private readonly DemandScale _scale = DemandScale.Of(site);

    public List<ScriptRow> Write(TimeSpan duration)
    {
        var rows = new List<ScriptRow>();
        var hasSun = _scale.PvRatingW > 0 && !dice.OneIn(4);
        var mostAcW = MostAcLoadW();
        var loadW = 0.0;
        var pvW = 0.0;
        for (var atS = 0.0; atS < duration.TotalSeconds; atS += dice.Seconds(5, 95))
        {
            if (atS > 0 && dice.OneIn(15))
                atS = AddPulses(rows, atS, duration);
            else if (atS > 0 && hasSun && dice.OneIn(3))
                rows.Add(new(atS, $"pv_w: {pvW = Next(pvW, _scale.PvRatingW)}"));
            else if (atS > 0 && mostAcW > 0 && dice.OneIn(4))
                rows.Add(new(atS, $"other_load_w: {dice.Pick(0, Math.Round(dice.Between(0, mostAcW)))}"));
            else
                rows.Add(new(atS, $"load_w: {loadW = Next(loadW, _scale.MostLoadW)}"));
        }

        return rows;
    }

    // Without a meter, the site file promises that the AC load stays within its own figure.
    private double MostAcLoadW()
    {
        var grid = site.Spec.Grid;
        if (!site.Spec.Converters.Any(converter => converter.Role == ConverterRole.Grid) || dice.OneIn(2))
            return 0;
        return grid.HasMeter ? MostAcLoadPart * grid.FuseLimitW : grid.OtherLoadW;
    }

    private double Next(double nowW, double topW) =>
        Math.Round(Math.Clamp(topW * Math.Pow(dice.Between(0, 1), Skew), nowW - _scale.LoadStepW, nowW + _scale.LoadStepW));

    /// <returns>When they end.</returns>
    private double AddPulses(List<ScriptRow> rows, double atS, TimeSpan duration)
    {
        var endS = Math.Min(atS + dice.Seconds(20, 90), duration.TotalSeconds);
        var powerW = Math.Round(dice.Between(0.2, 0.75) * _scale.LoadStepW);
        rows.Add(new(atS, $"pulse_w: {powerW}, on_for: {dice.Seconds(0.5, 6)}s, off_for: {dice.Seconds(0.5, 6)}s"));
        rows.Add(new(endS, "pulse_w: 0"));
        return endS;
    }
}
