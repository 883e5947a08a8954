using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Devices.Profiles.Parsing;

/// <summary>Any meter can be wired the other way round. So every meter takes this setting, also if its profile does not declare it.</summary>
internal sealed class MeterSign
{
    private const string Setting = "meter_sign";

    private readonly bool _isReversed;

    /// <param name="onlyMeasures">The profile lists its points, and has no commands.</param>
    /// <param name="chosen">The settings of the device.</param>
    public MeterSign(Section root, bool onlyMeasures, IReadOnlyDictionary<string, string>? chosen)
    {
        var isAdded = onlyMeasures && HasPower(root) && !root["settings"].Section()[Setting].IsPresent;
        AddedSettings = isAdded ? [Setting] : [];
        var word = isAdded ? chosen?.FirstOrDefault(pair => IsWord(pair.Key, Setting)).Value : null;
        _isReversed = IsWord(word, "reversed");
        if (word is not null && !_isReversed && !IsWord(word, "as-is"))
            root["points"].Error($"{Setting} cannot be {UserText.Quote(word)}", "Use as-is or reversed");
    }

    public string[] AddedSettings { get; }

    public ValueFormat Apply(Point point) =>
        _isReversed && point.Name == PointNames.ActivePowerW
            ? point.Format with
            {
                Sign = point.Format.Sign == SignRule.Reversed ? SignRule.AsIs : SignRule.Reversed,
                Min = -point.Format.Max,
                Max = -point.Format.Min,
            }
            : point.Format;

    private static bool HasPower(Section root) => root["points"].Section().Entries.Any(point => IsWord(point.Key, PointNames.ActivePowerW));

    private static bool IsWord(string? text, string word) => word.Equals(text, StringComparison.OrdinalIgnoreCase);
}
