using EdgeController.Commissioning;
using EdgeController.Text;

namespace EdgeController.Output;

/// <summary>A commissioning record on disk.</summary>
internal sealed record ReportFiles(string HtmlPath, string JsonPath)
{
    /// <summary>Proves now that both can be written, not after half an hour of tests.</summary>
    public static ReportFiles? Prepare(string? htmlPath) =>
        htmlPath is null ? null : new(PrepareHtml(htmlPath), Writable(Path.ChangeExtension(htmlPath, ".json")));

    public static string PrepareHtml(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".html" or ".htm"
            ? Writable(path)
            : throw new InputException(path, 0, "The report is an HTML file", "End its name in .html");

    public void Write(CommissioningRecord record)
    {
        File.WriteAllText(HtmlPath, HtmlReport.Of(record));
        File.WriteAllText(JsonPath, JsonWriting.Document(json => CommissioningSummary.Write(json, record)));
    }

    public static string Writable(string path)
    {
        try
        {
            File.Open(
                    path,
                    new FileStreamOptions
                    {
                        Mode = FileMode.OpenOrCreate,
                        Access = FileAccess.Write,
                        Options = File.Exists(path) ? default : FileOptions.DeleteOnClose,
                    }
                )
                .Dispose();
            return path;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, 0, "The report cannot be written", "Check that its folder exists and that you may write there");
        }
    }
}
