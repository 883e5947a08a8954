using System.Globalization;
using System.Text.Json;
using EdgeController.Devices.Inspection;
using EdgeController.Devices.Profiles;
using EdgeController.Devices.SunSpec;

namespace EdgeController.Output;

/// <summary>What <c>read</c> and <c>decode</c> print.</summary>
internal static class SampleSummary
{
    public static void Print(Terminal terminal, DeviceSample sample, SunSpecChain? chain = null)
    {
        if (sample.Problem is not null)
            terminal.Progress($"warning: {sample.Problem}.");

        // A person need not be told of every common point that a device does not have.
        var shown = sample.Points.Where(point => Show(point) != "-" || !PointNames.Common.Contains(point.Name)).ToList();
        terminal.Result(
            json =>
            {
                json.WriteObject("points", () => sample.Points.ToList().ForEach(point => Write(json, point)));
                json.WriteString("problem", sample.Problem);
                WriteModels(json, chain);
            },
            () =>
                [
                    .. chain is null
                        ? []
                        : new[] { $"SunSpec at {chain.Base}, with models {string.Join(", ", chain.Models.Select(model => model.Id))}" },
                    .. shown.Select(point => $"{point.Name.PadRight(shown.Max(other => other.Name.Length))}  {Show(point)}"),
                ]
        );
    }

    public static string Show(PointValue point) => point.Text ?? Tidy(point.Number)?.ToString(CultureInfo.InvariantCulture) ?? "-";

    public static void WriteModels(Utf8JsonWriter json, SunSpecChain? chain) => json.WriteObjects("models", chain?.Models ?? [], model =>
        {
            json.WriteNumber("id", model.Id);
            json.WriteNumber("address", model.Address);
            json.WriteNumber("length", model.Length);
        });

    // Finer than any device resolves, and coarser than the error of a float or of a decimal scale.
    private static double? Tidy(double? value) => value is { } number ? Math.Round(number, 4) + 0.0 : null;

    private static void Write(Utf8JsonWriter json, PointValue point)
    {
        if (point.Text is not null)
            json.WriteString(point.Name, point.Text);
        else
            json.WriteRounded(point.Name, point.Number, 4);
    }
}
