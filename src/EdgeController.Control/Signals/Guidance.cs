using EdgeController.Control.Components;

namespace EdgeController.Control.Signals;

public enum Curtailment
{
    None,

    /// <summary>Selling costs money.</summary>
    Export,

    /// <summary>Buying earns money.</summary>
    AllPv,
}

/// <summary>
/// What the value of stored energy means for any load that may come: the battery follows net demand within a band. Its top is the
/// power beyond which buying is cheaper than discharging, and its bottom that beyond which selling is better than charging.
/// </summary>
/// <param name="BandW">A band that lies below zero charges from the grid, and one of no width is a setpoint.</param>
/// <param name="MostGridW">The battery leaves its band to keep the grid's part below this.</param>
public readonly record struct Guidance(PowerRange BandW, double MostGridW = double.MaxValue, Curtailment Curtail = Curtailment.None)
{
    public static Guidance Exactly(double batteryW) => new(new PowerRange(batteryW, batteryW));

    public double BatteryWAt(double netDemandW) => Math.Max(BandW.Clamp(netDemandW), netDemandW - MostGridW);
}
