using EdgeController.Control.Equipment;

namespace EdgeController.Control.Limits;

/// <summary>The part of its currents that a battery may carry: it shrinks towards each edge of the window, and is zero from the edge until a little back inside.</summary>
public sealed class WindowTaper(BatterySpec battery, double socHysteresis)
{
    // Without a floor, a taper would approach its edge for ever.
    private const double Least = 0.1;

    private (bool Empty, bool Full) _atEdge;

    internal double SocHysteresis { get; set; } = socHysteresis;

    public (double Discharge, double Charge) At(double soc)
    {
        var (above, below) = (soc - battery.Window.Min, battery.Window.Max - soc);
        _atEdge = (above <= (_atEdge.Empty ? SocHysteresis : 0), below <= (_atEdge.Full ? SocHysteresis : 0));
        return (_atEdge.Empty ? 0 : Taper(above), _atEdge.Full ? 0 : Taper(below));
    }

    private double Taper(double distance) => distance >= battery.TaperWidth ? 1 : Math.Max(Least, distance / battery.TaperWidth);
}
