using EdgeController.Devices;
using EdgeController.Devices.Inspection;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Links;
using EdgeController.Text.Yaml;

namespace EdgeController.Output;

/// <summary>What <c>scan</c> prints: comments and entries that can be pasted into a site file as they are.</summary>
internal static class ScanSummary
{
    public static void Print(Terminal terminal, ScanResult result, Endpoint asked)
    {
        string Url(FoundDevice device) => EndpointParser.Format(device.Endpoint with { Timeout = asked.Timeout });
        if (result.Devices.Count == 0)
            terminal.Progress($"Nothing was found on {asked}: {string.Join("; ", result.Notes)}.");
        terminal.Result(
            json =>
            {
                json.WriteObjects("devices", result.Devices, device =>
                {
                    json.WriteString("endpoint", Url(device));
                    json.WriteNumber("unit", device.Unit);
                    json.WriteString("profile", device.Profile?.Name);
                    foreach (var name in new[] { PointNames.Manufacturer, PointNames.Model, PointNames.SerialNumber })
                        json.WriteString(name, device.Sample[name].Text);
                    SampleSummary.WriteModels(json, device.Chain);
                    json.WriteString("entry", string.Join('\n', Entry(device, Url(device))));
                });
                json.WriteStrings("notes", result.Notes);
            },
            () =>
                result.Devices.Count == 0
                    ? []
                    :
                    [
                        "devices:",
                        .. result.Devices.SelectMany(device => Entry(device, Url(device))),
                        .. result.Notes.Select(note => $"# Note: {note}."),
                    ]
        );
    }

    private static IEnumerable<string> Entry(FoundDevice device, string url)
    {
        if (device.Profile is null)
        {
            yield return $"  # Unit {device.Unit} answers on {url}, but fits no built-in profile. docs/profiles.md shows how to write one.";
            yield break;
        }

        var identity = string.Join(
            ' ',
            new[] { PointNames.Manufacturer, PointNames.Model, PointNames.SerialNumber }
                .Select(name => device.Sample[name].Text)
                .OfType<string>()
        );
        yield return $"  {Field.Word(device.Role)}-{device.Unit}:  # {(identity == "" ? "judged by its readings alone" : identity)}";
        yield return $"    role: {Field.Word(device.Role)}{(device.Profile.Name == "edge-converter" ? "  # or battery-converter, pv-converter" : "")}";
        yield return $"    profile: {device.Profile.Name}";
        yield return $"    endpoint: {url}";
        yield return $"    unit: {device.Unit}";
        if (device.Role <= DeviceRole.PcsModule)
            yield return $"    rating_w: {(device.Sample[PointNames.RatingW].Number is { } ratingW ? $"{ratingW:0}" : " # from its nameplate")}";
    }
}
