using EdgeController.Devices.Profiles;
using EdgeController.Devices.SunSpec;
using EdgeController.Fieldbus.Links;

namespace EdgeController.Devices.Inspection;

/// <param name="Profile">Null for a device that answers but fits no built-in profile.</param>
public sealed record FoundDevice(
    Endpoint Endpoint,
    byte Unit,
    Profile? Profile,
    DeviceRole Role,
    DeviceSample Sample,
    SunSpecChain? Chain = null
);

/// <param name="Notes">What else was seen; or, when nothing was found, the likely cause.</param>
public sealed record ScanResult(IReadOnlyList<FoundDevice> Devices, IReadOnlyList<string> Notes);
