namespace EdgeController.Planning.Tariffs;

/// <summary>South Korea's discounts for storage: Kim 2021, Table 4 for 2017 to 2020, and Table 5 since.</summary>
/// <param name="ContractKw">The earlier scheme pays more for a battery that is large beside this.</param>
internal sealed record StorageDiscount(bool IsOf2017, double ContractKw)
{
    private const double HoursADay = 3;

    /// <summary>The kW of demand charge that are forgiven for each kWh discharged in a workday's peak period.</summary>
    public double KwPerKwh(double batteryKwh, int workdays) => (IsOf2017 ? 3 * Factor(batteryKwh) : 1) / (HoursADay * workdays);

    /// <summary>The part of the off-peak price of charging that is forgiven.</summary>
    public double ChargingPart(double batteryKwh) => IsOf2017 ? 0.5 * Factor(batteryKwh) : 0;

    private double Factor(double batteryKwh) =>
        (batteryKwh / ContractKw) switch
        {
            >= 0.1 => 1.2,
            >= 0.05 => 1,
            _ => 0.8,
        };
}
