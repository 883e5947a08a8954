using EdgeController.Control.Components;
using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Rack;

/// <summary>A module's place in the rack: what it may carry, whether it is chosen, and how far it has faded in.</summary>
internal sealed class RackModule(TrackedConverter converter, int position, Tuning tuning)
{
    private const double LeastDerating = 0.2;
    private const double CoolsByK = 10;

    public TrackedConverter Converter => converter;

    public int Position => position;

    public bool IsChosen { get; set; }

    /// <summary>From 0 to 1: its weight in the sharing.</summary>
    public double Presence { get; set; }

    /// <summary>On the AC side, within its rating, its DC current and its temperature. Empty unless it is usable.</summary>
    public PowerRange Capacity { get; private set; }

    public bool IsAvailable => Capacity != default;

    /// <summary>It may be chosen.</summary>
    public bool IsEligible => IsAvailable && !converter.IsWithdrawn;

    public bool IsRunning => converter is { HasConfirmed: true, State: ConverterState.Running, ReportedMode: ConverterMode.Power };

    /// <summary>An unreadable thermometer counts as warm.</summary>
    public double TemperatureC => converter.TemperatureC ?? (converter.HasLostTemperature ? tuning.Rack.DerateC : -273);

    public bool IsWarm => tuning.Rack.Order == ModuleOrder.RuntimeAndTemperature && TemperatureC >= tuning.Rack.PreferBelowC;

    /// <summary>Lower goes first, among the cool by operating time and among the warm by temperature.</summary>
    public double Rank =>
        IsWarm ? TemperatureC
        : tuning.Rack.Order == ModuleOrder.Fixed ? position
        : converter.Service.OperatingTime.TotalHours;

    public void Assess(double? batteryV)
    {
        if (converter is { IsHeard: true, TemperatureC: { } celsius })
            converter.IsOverheated = celsius >= (converter.IsOverheated ? tuning.Rack.DerateC - CoolsByK : tuning.Rack.TripC);
        var derating = converter.HasLostTemperature
            ? 0.5
            : Math.Clamp(
                double.Lerp(1, LeastDerating, (TemperatureC - tuning.Rack.DerateC) / (tuning.Rack.TripC - tuning.Rack.DerateC)),
                LeastDerating,
                1
            );
        var dcW = Math.Min(converter.Spec.MaxCurrentA * (batteryV ?? 0), 2 * converter.Spec.RatingW);
        Capacity = converter.IsOverheated
            ? default
            : converter.Capacity.Scaled(derating).Within(PowerRange.Of(dcW - converter.Spec.Loss.RunningLossW(dcW), dcW));
        IsChosen &= IsEligible;
        if (!IsAvailable)
            (IsChosen, Presence) = (false, 0);
    }
}
