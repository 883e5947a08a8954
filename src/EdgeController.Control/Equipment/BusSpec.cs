namespace EdgeController.Control.Equipment;

/// <summary>
/// The bus voltage says who must act. Within <see cref="DroopV"/> of nominal the holder regulates; above
/// <see cref="PvBackOffV"/> PV backs off; beyond <see cref="StandbyBandV"/> every other converter joins in.
/// </summary>
/// <param name="DroopV">How far a converter lets the bus move at its full rating.</param>
public sealed record BusSpec(double NominalV, double MinV, double MaxV, double DroopV, double StandbyBandV, double LargestLoadStepW)
{
    public double StandbyLowV => NominalV - StandbyBandV;

    public double StandbyHighV => NominalV + StandbyBandV;

    public double PvBackOffV => NominalV + (DroopV + StandbyBandV) / 2;

    /// <summary>PV has backed off fully before a resting converter must wake for a surplus.</summary>
    public double DroopOhm(ConverterSpec converter) =>
        (converter.Role == ConverterRole.Pv ? StandbyHighV - PvBackOffV : DroopV) * NominalV / converter.RatingW;
}
