using System.Numerics;
using EdgeController.Control.Equipment;
using EdgeController.Reports;
using EdgeController.Sites;
using EdgeController.Sites.Analysis;

namespace EdgeController.Studies.Droop;

/// <summary>The island in balance: every battery has the same setpoint, or stands at an edge of its window.</summary>
/// <param name="Eigenvalues">Per second, the least damped first.</param>
public sealed record OperatingPoint(double StoredKwh, double Slope, IReadOnlyList<double> Socs, IReadOnlyList<Complex> Eigenvalues)
{
    public bool IsStable => Eigenvalues.All(mode => mode.Real < 1e-12);
}

/// <summary>The eigenvalues of SoC-V or IC-V droop at one operating point, and over stored energy and slope.</summary>
public sealed class StabilityStudy
{
    private static readonly double[] SlopeFactors = [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000];

    private readonly Site _site;
    private readonly DroopStability _model;
    private readonly double _loadW;

    /// <param name="storedKwh">Null for what the simulation starts with.</param>
    public StabilityStudy(Site site, double? storedKwh, double loadW)
    {
        (_site, _model, _loadW) = (site, new DroopStability(site.Spec), loadW);
        Point = At(storedKwh ?? StoredKwh((battery, _) => site.Simulation.StartSocs[battery.Name]), _model.Slope);
        var (leastKwh, mostKwh) = (StoredKwh((battery, _) => battery.Window.Min), StoredKwh((battery, _) => battery.Window.Max));
        OverEnergy = [.. Enumerable.Range(1, 9).Select(tenth => At(double.Lerp(leastKwh, mostKwh, tenth / 10.0), _model.Slope))];
        OverSlope = [.. SlopeFactors.Select(factor => At(Point.StoredKwh, factor * _model.Slope))];
        CriticalSlope = _model.CriticalSlope();
    }

    public OperatingPoint Point { get; }

    public IReadOnlyList<OperatingPoint> OverEnergy { get; }

    public IReadOnlyList<OperatingPoint> OverSlope { get; }

    /// <summary>The least slope that oscillates at any SoC; null if none does.</summary>
    public double? CriticalSlope { get; }

    /// <summary>The voltage band holds a setpoint at this operating point, which the eigenvalues ignore.</summary>
    public bool IsConfined => Point.Socs.Where((soc, i) => _model.LawOf(i).IsConfinedAt(soc)).Any();

    public TimeSpan Delay => _model.Delay;

    /// <summary>The incremental cost that the batteries share; null under SoC-V.</summary>
    public double? EqualCost =>
        _site.Spec.Droop is { Law: DroopKind.IncrementalCost } droop
            ? droop.NominalCost - (SetpointV(Point.StoredKwh) - _site.Spec.Bus.NominalV) / droop.CostSlopeV
            : null;

    public Report Report =>
        new(
            $"Stability of {_site.Name} under {DroopNames.Of(_site.Spec.Droop.Law)} droop",
            [
                $"With {Point.StoredKwh:0.0#} kWh stored and a load of {_loadW / 1000:0.##} kW, a slope of {Point.Slope:0.###} is {(Point.IsStable ? "stable" : "UNSTABLE")}.",
                $"The batteries balance at {SocsOf(Point)} %{(EqualCost is { } cost ? $", where a kWh of wear costs {cost:0.00000} in each" : "")}.",
                $"With a delay of {Delay.TotalSeconds:0.##} s, "
                    + (
                        CriticalSlope is { } slope
                            ? $"the steepest SoC begins to oscillate at a slope of {slope:0.#}."
                            : "no slope oscillates."
                    ),
                .. IsConfined
                    ?
                    [
                        "But the band holds the setpoints here, so the batteries will not balance as shown. See the warning of 'edgectl check'.",
                    ]
                    : Array.Empty<string>(),
            ],
            [
                new(
                    "Eigenvalues there, per second",
                    ["Real", "Imaginary", "Time constant, s"],
                    [
                        .. Point.Eigenvalues.Select(mode =>
                            new[] { $"{mode.Real:0.00e0}", mode.Imaginary == 0 ? "0" : $"{mode.Imaginary:0.00e0}", $"{-1 / mode.Real:0.#}" }
                        ),
                    ],
                    TextColumns: 0
                ),
                TableOf("Over the stored energy", "Stored, kWh", OverEnergy, point => point.StoredKwh),
                TableOf("Over the slope", "Slope", OverSlope, point => point.Slope),
            ],
            [
                new Chart(
                    "How fast the batteries balance",
                    "stored, kWh",
                    "time constant, minutes",
                    [
                        .. Enumerable
                            .Range(0, Math.Max(1, Point.Socs.Count - 1))
                            .Select(i => new Curve(
                                $"mode {i + 1}",
                                [.. OverEnergy.Select(point => (point.StoredKwh, -1 / point.Eigenvalues[i].Real / 60))]
                            )),
                    ]
                ),
                new Chart(
                    "The least damped eigenvalue; above zero it is unstable",
                    "log10 of the slope",
                    "real part, per second",
                    [new Curve("real part", [.. OverSlope.Select(point => (Math.Log10(point.Slope), point.Eigenvalues[0].Real))])]
                ),
            ]
        );

    private static string SocsOf(OperatingPoint point) => string.Join(", ", point.Socs.Select(soc => $"{100 * soc:0.0}"));

    private static ReportTable TableOf(
        string title,
        string heading,
        IEnumerable<OperatingPoint> points,
        Func<OperatingPoint, double> key
    ) =>
        new(
            title,
            [heading, "SoCs, %", "Least damped, per second", "Stable"],
            [
                .. points.Select(point =>
                    new[] { $"{key(point):0.#}", SocsOf(point), $"{point.Eigenvalues[0].Real:0.00e0}", point.IsStable ? "yes" : "no" }
                ),
            ],
            TextColumns: 0
        );

    private OperatingPoint At(double storedKwh, double slope)
    {
        var setpointV = SetpointV(storedKwh);
        double[] socs = [.. _site.Spec.Batteries.Select((_, i) => SocAt(i, setpointV))];
        return new OperatingPoint(StoredKwh((_, i) => socs[i]), slope, socs, _model.Eigenvalues(socs, slope, _loadW));
    }

    private double SetpointV(double storedKwh)
    {
        var ends = _site
            .Spec.Batteries.SelectMany(
                (battery, i) => new[] { battery.Window.Min, battery.Window.Max }.Select(_model.LawOf(i).FreeVoltageV)
            )
            .ToList();
        return Bisection.Boundary(ends.Min(), ends.Max(), setpointV => StoredKwh((_, i) => SocAt(i, setpointV)) < storedKwh);
    }

    private double SocAt(int battery, double setpointV)
    {
        var (window, law) = (_site.Spec.Batteries[battery].Window, _model.LawOf(battery));
        return Bisection.Boundary(window.Min, window.Max, soc => law.FreeVoltageV(soc) < setpointV);
    }

    private double StoredKwh(Func<BatterySpec, int, double> soc) =>
        _site.Spec.Batteries.Select((battery, i) => soc(battery, i) * battery.Model.CapacityWh / 1000).Sum();
}
