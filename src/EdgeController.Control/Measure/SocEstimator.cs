using EdgeController.Control.Components;

namespace EdgeController.Control.Measure;

/// <summary>
/// Counts energy between the BMS's whole percents, and is confined to the half percent on either side of the
/// last one. Each step of the BMS therefore corrects the count, and it can never drift away.
/// </summary>
internal sealed class SocEstimator(BatteryModel battery)
{
    private const double HalfStep = 0.005;

    private double? _soc;
    private TimeSpan _updatedAt;

    public double Update(double reportedSoc, double terminalW, TimeSpan now)
    {
        var counted = _soc - battery.DrainW(terminalW) * (now - _updatedAt).TotalHours / battery.CapacityWh ?? reportedSoc;
        (_soc, _updatedAt) = (Math.Clamp(Math.Clamp(counted, reportedSoc - HalfStep, reportedSoc + HalfStep), 0, 1), now);
        return _soc.Value;
    }

    public void Forget() => _soc = null;
}
