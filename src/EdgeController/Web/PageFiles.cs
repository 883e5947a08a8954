using Microsoft.AspNetCore.Http;

namespace EdgeController.Web;

/// <summary>The page and the API's description, which are built into the program.</summary>
internal static class PageFiles
{
    private const string Folder = "page/";

    public static IEnumerable<Route> Routes =>
        typeof(PageFiles)
            .Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
            .Select(resource => new Route("GET", PathOf(resource[Folder.Length..]), Access.Public, context =>
                SendAsync(context, resource)
            ));

    private static string PathOf(string file) =>
        file switch
        {
            "index.html" => "/",
            "openapi.json" => $"{Api.Root}/{file}",
            _ => $"/{file}",
        };

    private static async Task SendAsync(HttpContext context, string resource)
    {
        await using var content = typeof(PageFiles).Assembly.GetManifestResourceStream(resource)!;
        context.Response.ContentLength = content.Length;
        context.Response.ContentType = Path.GetExtension(resource) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".svg" => "image/svg+xml",
            ".json" => "application/json",
            _ => "text/plain; charset=utf-8",
        };
        await content.CopyToAsync(context.Response.Body, context.RequestAborted);
    }
}
