using System.Runtime.CompilerServices;
using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Tariffs;
using NodaTime;

namespace EdgeController.Planning.Schedules;

/// <summary>A battery as the planner sees it. Power is at the bus, positive when discharging.</summary>
/// <param name="Loss">Between the bus and the stored energy.</param>
internal sealed record Storage(double CapacityKwh, double SocMin, double SocMax, double MaxChargeKw, double MaxDischargeKw, LossLine Loss)
{
    public double WearPerKwh { get; init; }

    /// <summary>It may discharge above this for only <see cref="BurstTime"/>.</summary>
    public double ContinuousKw { get; init; } = double.MaxValue;

    public TimeSpan BurstTime { get; init; }

    public double LowestKwh => SocMin * CapacityKwh;

    public double HighestKwh => SocMax * CapacityKwh;
}

/// <summary>The way from the bus to the grid. The limits are at the meter.</summary>
internal sealed record Connection(double MaxImportKw, double MaxExportKw, double DemandChargePerKw = 0, double PeakSoFarKw = 0)
{
    /// <summary>Of a DC site's grid converters, as they share.</summary>
    public LossLine Loss { get; init; } = LossLine.None;

    /// <summary>Their ratings, at the bus.</summary>
    public (double SourceKw, double SinkKw) Rating { get; init; } = (double.MaxValue, double.MaxValue);
}

/// <summary>What to schedule: a demand and its rates for each slot.</summary>
internal sealed record Problem(Instant Start, Duration Step, Demand[] Demand, Rates[] Rates, Storage Battery, Connection Grid)
{
    public required double SocStart { get; init; }

    public double SocEndMin { get; init; }

    /// <summary>What a kWh that is left at the end is worth.</summary>
    public double EndValuePerKwh { get; init; }

    public TimeSpan BurstUsed { get; init; }

    public int Slots => Demand.Length;

    public double Hours => Step.TotalHours;

    /// <summary>Energy less credits, and wear; without the demand charge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostPerHour(int slot, double meterKw, double batteryKw)
    {
        ref readonly var rates = ref Rates[slot];
        return rates.EnergyPerHour(meterKw)
            - rates.CreditPerHour(meterKw, batteryKw)
            + (batteryKw > 0 ? Battery.WearPerKwh * batteryKw : 0);
    }
}
