using EdgeController.Control.Measure;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;

namespace EdgeController.Runtime.Monitoring;

/// <summary>The alarms for a device that answers, but whose answers do not agree with our orders or with the site file.</summary>
internal static class SymptomAlarms
{
    // A site file may hold a converter below its nameplate, but never above it.
    private const double ToleratedRatingPart = 0.98;

    /// <returns>Null if nothing of this kind is wrong.</returns>
    public static Alarm? Of(DeviceSnapshot device)
    {
        Alarm Warn(string code, string cause, string remedy) => new(code, device.Spec.Name, Severity.Warning, cause, remedy);

        var (kind, measured, expected) = device.Symptom;
        var isMeter = device.Spec.Role == DeviceRole.Meter;
        return kind switch
        {
            SymptomKind.Frozen => Warn(
                "frozen",
                "its readings are frozen, so they are not used",
                "restart the device, and any gateway or adapter in front of it"
            ),
            SymptomKind.Reversed => Warn(
                "reversed",
                $"the sign of its {(isMeter ? "power" : "current")} is reversed, so its readings are not used",
                isMeter
                    ? "turn its current transformers round and reset, or change the setting meter_sign"
                    : "change the setting current_sign, or the sign in its profile"
            ),
            SymptomKind.Late => Warn(
                "late",
                $"its readings are {measured:0} s late, but only {expected:0.#} s are expected, so control is slower",
                isMeter ? $"repair its link and reset, or set grid.meter_lag to {Math.Ceiling(measured) + 1:0}s" : "repair its link and reset"
            ),
            SymptomKind.NotDelivering => Warn(
                "not-delivering",
                $"it reports {measured + 0.0:0} W but was told {expected + 0.0:0} W, so it is passed over",
                "check that it is started and under remote control, and check its power cable and its data link"
            ),
            SymptomKind.CutOff => Warn(
                "not-delivering",
                $"it holds {measured:0} V but the bus is at {expected:0} V, so it is passed over",
                "check its fuse and its cable to the bus"
            ),
            SymptomKind.Restarting => Warn(
                "restarting",
                "it trips and restarts again and again, so it is passed over",
                "read the fault at the device, and check its cooling and its supply"
            ),
            SymptomKind.BeyondCurrent => Warn(
                "battery-limit",
                $"the battery is {(measured < 0 ? "charged" : "discharged")} with {Math.Abs(measured):0.0} A, but its limit is {Math.Abs(expected):0.0} A",
                "find the load, charger or converter that does not obey, and switch it off"
            ),
            SymptomKind.BeyondVoltage => Warn(
                "battery-limit",
                $"a current keeps the battery at {measured:0.0} V, but its limit is {expected:0.0} V",
                "find the load, charger or converter that does not obey, and switch it off"
            ),
            _ when device[PointNames.RatingW] is > 0 and var ratingW && ratingW < ToleratedRatingPart * device.ExpectedRatingW => Warn(
                "wrong-rating",
                $"it reports a rating of {ratingW:0} W, but the site file says {device.ExpectedRatingW:0} W",
                "check that its endpoint is not swapped with another converter's, or correct rating_w"
            ),
            _ => null,
        };
    }
}
