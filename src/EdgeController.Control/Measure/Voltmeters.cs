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
        var sortedV = SortedV(bmsV: null);
        BusV = Median(sortedV);
        if (BusV is not { } busV)
            return;

        if (Math.Abs(busV - _steady.VoltageV) > SteadyPart * site.Bus.NominalV)
            _steady = (busV, now);
        if (bmsV is not null)
            sortedV = SortedV(bmsV);
        foreach (var converter in converters)
            converter.Witness(OthersV(converter, sortedV), now);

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

    private ReadOnlySpan<double> SortedV(double? bmsV)
    {
        var count = 0;
        if (bmsV is { } known)
            _sortedV[count++] = known;
        foreach (var converter in converters)
        {
            if (IsOnBus(converter))
                _sortedV[count++] = converter.BusV;
        }

        var sortedV = _sortedV.AsSpan(0, count);
        sortedV.Sort();
        return sortedV;
    }

    // Where the others are split, the converter's own reading decides. Their mean would let one false voltmeter accuse a true one.
    private double? OthersV(TrackedConverter converter, ReadOnlySpan<double> sortedV)
    {
        var isAmongThem = IsOnBus(converter);
        var others = sortedV.Length - (isAmongThem ? 1 : 0);
        if (others == 0)
            return null;

        var skippedV = isAmongThem ? converter.BusV : double.PositiveInfinity;
        return Math.Clamp(converter.BusV, Ranked(sortedV, (others - 1) / 2, skippedV), Ranked(sortedV, others / 2, skippedV));
    }

    private static double Ranked(ReadOnlySpan<double> sortedV, int rank, double skippedV) =>
        sortedV[rank] < skippedV ? sortedV[rank] : sortedV[rank + 1];

    private static double? Median(ReadOnlySpan<double> sortedV) =>
        sortedV.IsEmpty ? null : (sortedV[(sortedV.Length - 1) / 2] + sortedV[sortedV.Length / 2]) / 2;
}
