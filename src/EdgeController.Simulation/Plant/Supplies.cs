using EdgeController.Control.Components;
using EdgeController.Control.Signals;

namespace EdgeController.Simulation.Plant;

internal sealed class AcGrid : ISupply
{
    public bool IsPresent { get; set; } = true;

    /// <summary>AC loads between the meter and our converters.</summary>
    public double OtherLoadW { get; set; }

    public double PowerW { get; private set; }

    public double ImportWh { get; private set; }

    public double ExportWh { get; private set; }

    public PowerRange Capacity(in ConverterCommand command) => PowerRange.Symmetric(double.MaxValue);

    public PowerRange Allowance(in Setpoints setpoints) => PowerRange.Symmetric(double.MaxValue);

    public void Carry(double convertersW, TimeSpan slowStep)
    {
        PowerW = IsPresent ? convertersW + OtherLoadW : 0;
        ImportWh += Math.Max(0, PowerW) * slowStep.TotalHours;
        ExportWh += Math.Max(0, -PowerW) * slowStep.TotalHours;
    }
}

internal sealed class PvString(LossCurve converter) : ISupply
{
    public double AvailableW { get; set; }

    public bool IsPresent => true;

    public PowerRange Capacity(in ConverterCommand command) => PowerRange.Of(AvailableW - converter.LossW(AvailableW), 0);

    public PowerRange Allowance(in Setpoints setpoints) => PowerRange.Symmetric(double.MaxValue);
}
