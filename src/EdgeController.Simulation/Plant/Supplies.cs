using EdgeController.Control.Components;
using EdgeController.Control.Signals;

namespace EdgeController.Simulation.Plant;

/// <summary>What stands behind a converter: the AC grid, a battery or a PV string.</summary>
internal interface ISupply
{
    bool IsPresent { get; }

    /// <summary>Bus-side power that it can give and take, within the converter's voltage cut-offs.</summary>
    PowerRange Capacity(in ConverterCommand command);

    /// <summary>Bus-side power that the commanded current limits on its side allow.</summary>
    PowerRange Allowance(in Setpoints setpoints);
}

internal sealed class AcGrid : ISupply
{
    public bool IsPresent { get; set; } = true;

    /// <summary>AC loads between the meter and our converters.</summary>
    public double OtherLoadW { get; set; }

    public double PowerW { get; private set; }

    /// <summary>The part of it that our converters take.</summary>
    public double ConvertersW { get; private set; }

    public double ImportWh { get; private set; }

    public double ExportWh { get; private set; }

    public PowerRange Capacity(in ConverterCommand command) => PowerRange.Symmetric(double.MaxValue);

    public PowerRange Allowance(in Setpoints setpoints) => PowerRange.Symmetric(double.MaxValue);

    public void Carry(double convertersW, double siteW, TimeSpan slowStep)
    {
        (PowerW, ConvertersW) = IsPresent ? (convertersW + siteW + OtherLoadW, convertersW) : (0, 0);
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
