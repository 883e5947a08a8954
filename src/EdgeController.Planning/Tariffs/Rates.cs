namespace EdgeController.Planning.Tariffs;

/// <summary>What a kWh costs or earns at one time. Bills and plans both reckon with this.</summary>
/// <param name="PerDischarge">A credit, which charging gives back.</param>
/// <param name="PerGridCharge">A credit on charging from the grid.</param>
/// <param name="PerStoredSurplus">A credit on charging from the site's own surplus.</param>
internal readonly record struct Rates(
    double Buy,
    double Sell,
    double PerDischarge = 0,
    double PerGridCharge = 0,
    double PerStoredSurplus = 0
)
{
    public double EnergyPerHour(double meterKw) => meterKw * (meterKw > 0 ? Buy : Sell);

    public double CreditPerHour(double meterKw, double batteryKw)
    {
        if (batteryKw >= 0)
            return PerDischarge * batteryKw;
        var fromGridKw =
            meterKw <= 0 ? 0
            : meterKw < -batteryKw ? meterKw
            : -batteryKw;
        return PerDischarge * batteryKw + PerGridCharge * fromGridKw + PerStoredSurplus * (-batteryKw - fromGridKw);
    }
}
