using System.Text.Json;

namespace EdgeController.Text;

internal static class JsonFault
{
    public static Diagnostic At(string fileName, JsonException fault) =>
        new(
            fileName,
            (int)(fault.LineNumber ?? 0) + 1,
            "This is not valid JSON",
            "Check the commas, colons, brackets and quotes here and just above, and that the file is whole"
        );
}
