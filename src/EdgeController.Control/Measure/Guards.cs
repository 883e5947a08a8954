namespace EdgeController.Control.Measure;

/// <summary>The defences against an imperfect site. All are always on; the bench switches one off to show that the soak then fails.</summary>
[Flags]
internal enum Guards
{
    None = 0,
    MeasuredLimits = 1 << 0,
    OrderChecks = 1 << 1,
    VoltmeterOffsets = 1 << 2,
    UnknownPower = 1 << 3,
    All = MeasuredLimits | OrderChecks | VoltmeterOffsets | UnknownPower,
}
