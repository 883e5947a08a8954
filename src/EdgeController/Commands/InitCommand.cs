using System.CommandLine;
using System.Text;
using EdgeController.Planning.Tariffs;
using EdgeController.Sites;
using EdgeController.Studies.Design;
using EdgeController.Text;

namespace EdgeController.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var (siteName, fileName, json) = (
            Options.Site(),
            new Argument<string>("FILE") { Description = "The new file. It is never overwritten." },
            Options.Json()
        );
        var command = new Command(
            "init",
            $"Write a commented site file to edit. In place of the SITE you may name a tariff ({string.Join(", ", TariffReader.BuiltIn.Keys)}), or the 'catalogue' of 'study voltage'.\n\nExample: edgectl init house site.yaml"
        )
        {
            siteName,
            fileName,
            json,
        };
        command.SetAction(parsed =>
        {
            var (terminal, path) = (parsed.Terminal(json), parsed.GetRequiredValue(fileName));
            var name = parsed.GetRequiredValue(siteName);
            var (file, use) =
                name == "catalogue" ? (Catalogue.BuiltIn, "study voltage --catalogue")
                : TariffReader.BuiltIn.TryGetValue(name, out var tariff) ? (tariff, "plan SITE --tariff")
                : (SiteLibrary.Open(name), "check");
            WriteNew(path, file.Content);
            terminal.Result(writer => writer.WriteString("file", path), () => [$"Wrote {path}. Edit it, then run: edgectl {use} {path}"]);
            return ExitStatus.Done;
        });
        return command;
    }

    private static void WriteNew(string path, string content)
    {
        try
        {
            using var file = new FileStream(path, FileMode.CreateNew);
            file.Write(Encoding.UTF8.GetBytes(content));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Path.Exists(path)
                ? new InputException(path, 0, "This exists already and was left as it is", "Choose another name, or remove it first")
                : new InputException(path, 0, "The file cannot be written", "Check that its folder exists and that you may write there");
        }
    }
}
