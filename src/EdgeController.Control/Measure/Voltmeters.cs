using EdgeController.Control.Equipment;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Measure;

/// <summary>
/// All converters on a bus measure one voltage, so what their readings differ by is their error. Each one's offset is learned against
/// the BMS where the battery is on the bus, and otherwise against their mean. A reading that stops following the others is frozen.
/// </summary>
internal sealed class Voltmeters(SiteSpec site, TrackedConverter[] converters, Tuning tuning)
{
    // Of the nominal voltage: the bus is steady while it moves by less.
    private const double SteadyPart = 0.0006;

    // Readings are taken one after another. A BMS's is also late.
    private readonly TimeSpan _steadyAfter =
        3 * site.Settings.Period + (site.Topology == Topology.BatteryBus ? 2.5 * site.Battery!.BmsLag : default);

    private readonly double[] _sortedV = new double[converters.Length + 1];
    private (double VoltageV, TimeSpan Since) _steady;

    /// <summary>By the converters alone; null if none is on the bus.</summary>
    public double? BusV { get; private set; }

    /// <param name="bmsV">Where the battery is on the bus, and its BMS is believed.</param>
    public void Update(double? bmsV, TimeSpan now)
    {
        BusV = MedianV(except: null, bmsV: null);
        if (BusV is not { } busV)
            return;

        if (Math.Abs(busV - _steady.VoltageV) > SteadyPart * site.Bus.NominalV)
            _steady = (busV, now);
        foreach (var converter in converters)
            converter.Witness(MedianV(converter, bmsV), now);

        var referenceV = site.Topology == Topology.BatteryBus ? bmsV : busV;
        if (referenceV is { } trueV && now - _steady.Since >= _steadyAfter && tuning.Has(Guards.VoltmeterOffsets))
            Learn(trueV, isRelative: bmsV is null);
    }

    private void Learn(double referenceV, bool isRelative)
    {
        var heard = 0;
        foreach (var converter in converters)
            heard += IsOnBus(converter) ? 1 : 0;
        if (isRelative && heard < 2)
            return;

        var sumV = 0.0;
        foreach (var converter in converters)
        {
            if (IsOnBus(converter))
                converter.Voltmeter.Learn(converter.BusV - referenceV, converter.CableDropV, site.Settings.Period);
            sumV += converter.Voltmeter.LearnedV ?? 0;
        }

        // A converter that is silent keeps its fallback voltage, so the common level moves only while all can be told.
        var commonV = isRelative && heard == converters.Length ? sumV / heard : 0;
        foreach (var converter in converters)
            converter.Voltmeter.Settle(commonV);
    }

    // One that is switched off may show the voltage behind its own relay.
    private bool IsOnBus(TrackedConverter converter) =>
        converter.IsHeard && converter.VoltageV > site.Bus.MinV / 2 && converter.Symptom.Kind != SymptomKind.CutOff;

    private double? MedianV(TrackedConverter? except, double? bmsV)
    {
        var count = 0;
        if (bmsV is { } known)
            _sortedV[count++] = known;
        foreach (var converter in converters)
        {
            if (converter != except && IsOnBus(converter))
                _sortedV[count++] = converter.BusV;
        }

        _sortedV.AsSpan(0, count).Sort();
        if (count == 0)
            return null;

        // Where the others are split, the converter's own reading decides. Their mean would let one false voltmeter accuse a true one.
        var lowerV = _sortedV[(count - 1) / 2];
        var upperV = _sortedV[count / 2];
        return except is null ? (lowerV + upperV) / 2 : Math.Clamp(except.BusV, lowerV, upperV);
    }
}
