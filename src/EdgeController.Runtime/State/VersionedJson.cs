using System.Text.Json;
using EdgeController.Text;

namespace EdgeController.Runtime.State;

/// <summary>The JSON files that the service writes for itself.</summary>
internal static class VersionedJson
{
    /// <returns>Null when it is damaged or unreadable.</returns>
    /// <exception cref="InputException">A newer release wrote it.</exception>
    public static T? Read<T>(string path, int newestVersion, int mostMegabytes, T absent, Func<JsonElement, T> read)
        where T : class
    {
        TextFile file;
        try
        {
            file = TextFile.Read(path, mostMegabytes);
        }
        catch (InputException)
        {
            return Path.Exists(path) ? null : absent;
        }

        return Parse(file, newestVersion, read);
    }

    /// <inheritdoc cref="Read"/>
    public static T? Parse<T>(TextFile file, int newestVersion, Func<JsonElement, T> read)
        where T : class
    {
        try
        {
            var root = JsonElement.Parse(file.Content);
            return root.GetProperty("version").GetInt32() <= newestVersion
                ? read(root)
                : throw new InputException(
                    file.Name,
                    0,
                    "A newer release wrote this state, and it was left as it is",
                    "Upgrade EdgeController, or name another --state folder"
                );
        }
        catch (Exception e)
            when (e
                    is JsonException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or FormatException
                        or OverflowException
                        or ArgumentException
            )
        {
            return null;
        }
    }
}
