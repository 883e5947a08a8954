using System.Numerics;
using EdgeController.Control.Droop;
using EdgeController.Control.Equipment;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeController.Sites.Analysis;

/// <summary>
/// The small-signal model of SoC-V and IC-V droop: Lee's equation 17, with our setpoint filter as its power filter, and with our
/// sampling delay as a first-order Pade term. Each battery has three states: its SoC, the delay's, and its setpoint.
/// </summary>
public sealed class DroopStability(SiteSpec site)
{
    private readonly ConverterSpec[] _converters =
    [
        .. site.Batteries.Select(battery => site.Converters.First(converter => converter.Name == battery.Converter)),
    ];

    /// <summary>A BMS's second between frames, and a period each to read and to write.</summary>
    public TimeSpan Delay => TimeSpan.FromSeconds(1) + 2 * site.Settings.Period;

    /// <summary>The slope of the site's law, in its own unit.</summary>
    public double Slope => site.Droop.Law == DroopKind.Soc ? site.Droop.SocSlopeV : site.Droop.CostSlopeV;

    public DroopLaw LawOf(int battery) => new(site.Bus, site.Droop, _converters[battery], site.Batteries[battery].Life);

    /// <summary>Per second, slowest first. The mode in which all batteries drain together is no question of stability, and is left out.</summary>
    public Complex[] Eigenvalues(IReadOnlyList<double> socs, double slope, double loadW = 0) =>
        Modes([.. socs.Select((soc, i) => GainV(i, soc) * slope / Slope)], loadW);

    /// <summary>The slope at which the steepest part of every battery's curve, all at once, begins to oscillate; null if none does.</summary>
    public double? CriticalSlope()
    {
        double[] steepest =
        [
            .. site.Batteries.Select(
                (battery, i) =>
                    Enumerable.Range(0, 101).Max(step => GainV(i, double.Lerp(battery.Window.Min, battery.Window.Max, step / 100.0)))
            ),
        ];
        bool IsStable(double factor) =>
            Array.TrueForAll(Modes(Array.ConvertAll(steepest, gain => gain * factor), 0), mode => mode.Real < 1e-12);
        var (low, high) = (1e-6, 1e9);
        if (IsStable(high))
            return null;
        for (var halving = 0; halving < 20; halving++)
            (low, high) = IsStable(Math.Sqrt(low * high)) ? (Math.Sqrt(low * high), high) : (low, Math.Sqrt(low * high));
        return Slope * low;
    }

    /// <summary>Volts of setpoint for each unit of SoC.</summary>
    private double GainV(int battery, double soc)
    {
        var (law, below, above) = (LawOf(battery), Math.Max(0, soc - 1e-5), Math.Min(1, soc + 1e-5));
        return (law.FreeVoltageV(above) - law.FreeVoltageV(below)) / (above - below);
    }

    private Complex[] Modes(double[] gainV, double loadW)
    {
        var (count, volts, delayS, filterS) = (gainV.Length, site.Bus.NominalV, Delay.TotalSeconds, site.Droop.FilterTime.TotalSeconds);
        var conductanceS = _converters.Select((converter, i) => 1 / (converter.CableOhm + LawOf(i).LineAt(0.5, false).Ohm)).ToArray();

        // Equation 16, inverted. A battery that is alone in its file has other gateways' batteries to work against: take them as stiff.
        var toLoadS = count == 1 ? double.PositiveInfinity : conductanceS.Sum() - loadW / (volts * volts);
        var a = Matrix<double>.Build.Dense(3 * count, 3 * count);
        for (var i = 0; i < count; i++)
        {
            var (soc, delayed, setpoint) = (i, count + i, 2 * count + i);
            var currentA = loadW / volts * conductanceS[i] / conductanceS.Sum();
            for (var j = 0; j < count; j++)
            {
                var wattsPerVolt = volts * conductanceS[i] * ((i == j ? 1 : 0) - conductanceS[j] / toLoadS) + (i == j ? currentA : 0);
                a[soc, 2 * count + j] = -wattsPerVolt / (3600 * site.Batteries[i].Model.CapacityWh);
            }

            (a[delayed, soc], a[delayed, delayed]) = (2 / delayS * gainV[i], -2 / delayS);
            (a[setpoint, soc], a[setpoint, delayed], a[setpoint, setpoint]) = (-gainV[i] / filterS, 2 / filterS, -1 / filterS);
        }

        return [.. EigenvaluesOf(a).OrderBy(mode => mode.Magnitude).Skip(count == 1 ? 0 : 1).OrderByDescending(mode => mode.Real)];
    }

    // The solver can stall on the exact symmetry of equal batteries. A change far below any figure's accuracy breaks that.
    private static IEnumerable<Complex> EigenvaluesOf(Matrix<double> matrix, int triesLeft = 5)
    {
        const double Nudge = 1e-7;
        try
        {
            return matrix.Evd().EigenValues;
        }
        catch (NonConvergenceException) when (triesLeft > 0)
        {
            return EigenvaluesOf(matrix.MapIndexed((row, _, value) => value * (1 + row * Nudge)).Transpose(), triesLeft - 1);
        }
    }
}
