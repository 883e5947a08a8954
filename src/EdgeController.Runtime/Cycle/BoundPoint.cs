using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;

namespace EdgeController.Runtime.Cycle;

/// <summary>A point of a device, looked up once. The default one reads as missing.</summary>
internal readonly struct BoundPoint(DeviceChannel? device, int index)
{
    public BoundPoint(DeviceChannel? device, string name)
        : this(device, device?.Spec.Profile.IndexOf(name) ?? -1) { }

    public bool IsMapped => device is not null && index >= 0;

    public Reading At(TimeSpan now) => device?.Read(index, now) ?? default;

    /// <summary>Null when the profile lacks the point, or calls it optional and the device gives no value.</summary>
    public Reading? IfOffered(TimeSpan now) =>
        IsMapped && At(now) is var reading && (reading.IsGood || !device!.Spec.Profile.Points[index].IsOptional) ? reading : null;
}
