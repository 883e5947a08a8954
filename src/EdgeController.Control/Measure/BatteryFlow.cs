using EdgeController.Control.Equipment;
using EdgeController.Control.Sharing;

namespace EdgeController.Control.Measure;

/// <summary>What our converters say that they do to one battery.</summary>
/// <param name="OwnW">At its terminals, positive when they discharge it.</param>
/// <param name="SampledAt">Of the oldest reading.</param>
/// <param name="ShortfallW">What a battery on the bus must make up because they deliver less than they are told.</param>
/// <param name="IsFree">They hold its voltage, or one is not heard. So a change of their power is no step of ours.</param>
/// <param name="BusV">Its voltage by their voltmeters, where it is on the bus.</param>
internal readonly record struct BatteryFlow(double OwnW, TimeSpan SampledAt, bool IsOnBus, double ShortfallW, bool IsFree, double? BusV)
{
    public static BatteryFlow Of(BatteryBank bank, TrackedConverter[] converters, bool isOnBus, double? busV, TimeSpan now)
    {
        var ownW = 0.0;
        var shortfallW = 0.0;
        var sampledAt = now;
        var isFree = false;
        foreach (var converter in converters)
        {
            isFree |= isOnBus && (converter.Duty.Kind == DutyKind.Hold || converter.IsSteeredByVoltage || converter.MayMoveUnseen);
            if (!converter.IsHeard || !(isOnBus || converter.Bank == bank || converter.Spec.Role == ConverterRole.Module))
                continue;

            ownW += isOnBus ? -converter.PowerW : converter.SupplyW;
            shortfallW += converter.ShortfallW;
            sampledAt = converter.SampledAt < sampledAt ? converter.SampledAt : sampledAt;
        }

        return new BatteryFlow(ownW, sampledAt, isOnBus, shortfallW, isFree, isOnBus ? busV : null);
    }
}
