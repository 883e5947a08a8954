using EdgeController.Control.Components;
using EdgeController.Text;

namespace EdgeController.Studies.Design;

/// <param name="DcScale">What the DC appliance takes of the AC one's power.</param>
/// <param name="Converted">The part of it that passes the category's converter, where there is one.</param>
internal sealed record LoadCategory(string Name, double Share, double DcScale, double Converted);

internal sealed record BlockBattery(
    double CapacityKwh,
    double RoundTripLoss,
    double MinSoc,
    double CRate,
    double BlockV,
    double BlockAh,
    double BlockOhm
);

/// <param name="PowerW">Null for the battery's circuit.</param>
internal sealed record Circuit(string Name, double? PowerW, double LengthM, int Count);

internal sealed record Wire(string Name, double SquareMm, double MaxA);

/// <summary>Like units in parallel.</summary>
internal sealed record ConverterBank(double Price, int Count, QuadraticLoss Loss)
{
    /// <summary>As few units run as will do. A load beyond them all is taken to have been given more.</summary>
    public double LossW(double powerW) =>
        Math.Ceiling(Math.Abs(powerW) / Loss.RatingW) is > 0 and var running ? running * Loss.RunningLossW(powerW / running) : 0;
}

internal sealed record VoltageLevel(
    double Volts,
    Dictionary<string, ConverterBank> Converters,
    Dictionary<string, double> WiringOhm,
    double WirePrice,
    double BreakersPrice
);

/// <summary>The parts and prices from which a DC house can be built at each voltage.</summary>
public sealed class Catalogue
{
    internal const string Grid = "grid",
        Pv = "pv";

    public static TextFile BuiltIn => TextFile.BuiltIn(typeof(Catalogue).Assembly, "catalogues")["built-in"];

    public IReadOnlyList<string> LoadNames => [.. Loads.Select(load => load.Name)];

    internal LoadCategory[] Loads { get; init; } = [];

    internal BlockBattery Battery { get; init; } = null!;

    internal Circuit[] Circuits { get; init; } = [];

    /// <summary>Thinnest first.</summary>
    internal Wire[] Wires { get; init; } = [];

    internal double[] BreakerRatingsA { get; init; } = [];

    internal VoltageLevel[] Levels { get; init; } = [];

    /// <exception cref="InputException">The file has errors.</exception>
    public static Catalogue Read(TextFile file)
    {
        var findings = new Findings();
        var catalogue = CatalogueReader.Read(file, findings);
        findings.ThrowOnError();
        return catalogue!;
    }
}
