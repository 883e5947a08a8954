namespace EdgeController.Series.Repair;

/// <param name="AtS">Since 1970.</param>
/// <param name="Value">Not a number where the reading is missing.</param>
/// <param name="IsBlank">Its cell was empty.</param>
internal readonly record struct Sample(long AtS, double Value, int Line, bool IsBlank);

/// <summary>Readings in rising order of true time.</summary>
/// <param name="StepS">The usual time between them.</param>
internal sealed record Samples(IReadOnlyList<Sample> Items, long StepS, StampPlace Stamps);
