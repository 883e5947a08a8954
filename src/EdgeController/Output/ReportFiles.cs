using EdgeController.Commissioning;
using EdgeController.Commissioning.Report;
using EdgeController.Text;

namespace EdgeController.Output;

/// <summary>A commissioning record on disk.</summary>
internal sealed record ReportFiles(string HtmlPath, string JsonPath)
{
    /// <summary>Proves now that both can be written, not after half an hour of tests.</summary>
    public static ReportFiles? Prepare(string? htmlPath)
    {
        if (htmlPath is null)
            return null;
        if (Path.GetExtension(htmlPath).ToLowerInvariant() is not (".html" or ".htm"))
            throw new InputException(htmlPath, 0, "The report is an HTML file", "End its name in .html");
        var files = new ReportFiles(htmlPath, Path.ChangeExtension(htmlPath, ".json"));
        foreach (var path in new[] { files.HtmlPath, files.JsonPath })
        {
            try
            {
                File.Open(path, new FileStreamOptions { Mode = FileMode.OpenOrCreate, Access = FileAccess.Write, Options = File.Exists(path) ? default : FileOptions.DeleteOnClose }).Dispose();
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                throw new InputException(path, 0, "The report cannot be written", "Check that its folder exists and that you may write there");
            }
        }

        return files;
    }

    public void Write(CommissioningRecord record)
    {
        File.WriteAllText(HtmlPath, HtmlReport.Of(record));
        File.WriteAllText(JsonPath, JsonWriting.Document(json => CommissioningSummary.Write(json, record)));
    }
}
