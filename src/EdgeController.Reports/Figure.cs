using static System.Net.WebUtility;

namespace EdgeController.Reports;

/// <summary>A drawing that needs no script, so a report still opens and prints in twenty years.</summary>
public abstract record Figure
{
    internal abstract string Html();

    internal static string Frame(string title, int width, int height, string svg, string legendHtml) =>
        $"""
            <figure><figcaption>{HtmlEncode(title)}</figcaption>
            <svg viewBox="0 0 {width} {height}" role="img" aria-label="{HtmlEncode(title)}">{svg}</svg>
            <p class="legend">{legendHtml}</p></figure>
            """;
}
