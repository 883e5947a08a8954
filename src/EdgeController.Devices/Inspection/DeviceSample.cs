using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Profiles;
using EdgeController.Text.Yaml;

namespace EdgeController.Devices.Inspection;

/// <summary>A point's value: a number, a text, or neither.</summary>
public sealed record PointValue(string Name, double? Number, string? Text = null);

/// <summary>What one device shows at one moment: the common points, and then the rest of its profile's.</summary>
/// <param name="Problem">The likely cause and remedy of whatever is amiss.</param>
public sealed record DeviceSample(IReadOnlyList<PointValue> Points, string? Problem)
{
    public bool HasValues => Points.Any(point => point.Number is not null || point.Text is not null);

    public PointValue this[string name] => Points.FirstOrDefault(point => point.Name == name) ?? new(name, null);

    internal static DeviceSample Of(DeviceChannel device, TimeSpan now, string? problem)
    {
        device.Collect();
        var profile = device.Spec.Profile;
        return new(
            [
                .. PointNames
                    .Common.Union(profile.Points.Select(point => point.Name))
                    .Select(name => (name, index: profile.IndexOf(name)))
                    .Select(point =>
                        point.index >= 0 && profile.Points[point.index].Format.Type == RawType.Text
                            ? new PointValue(point.name, null, device.ReadText(point.index, now))
                            : Describe(point.name, device.Read(point.index, now).Value)
                    ),
            ],
            problem
        );
    }

    internal bool Fits(Profile profile) =>
        profile.Signature.Count > 0
        && profile.Signature.All(clue =>
            this[clue.Point] switch
            {
                { Number: { } value } => value >= clue.Min && value <= clue.Max,
                var other => other.Text is not null,
            }
        );

    private static PointValue Describe(string name, double? value) =>
        (name, value) switch
        {
            (PointNames.State, { } code) => new(name, null, Field.Word((ConverterState)code)),
            (PointNames.Mode, { } code) => new(name, null, Field.Word((ConverterMode)code)),
            _ => new(name, value),
        };
}
