using System.Globalization;
using System.Net;
using System.Reflection;
using System.Text;
using Fenrir.IO;
using Plotly.NET;

namespace Fenrir.Charts;

/// <summary>An HTML page that carries its own scripts and styles. All text given to it is escaped.</summary>
internal sealed class Page
{
    private const string PlotlyScript = "Plotly.NET.plotly-2.28.0.min.js";

    /// <summary>The browser itself then refuses any request to a network.</summary>
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:";

    /// <summary>With these caps no name, note or model can swell the page.</summary>
    private const int LongestText = 2000;
    private const int MostItems = 50;
    private readonly StringBuilder body = new();
    private readonly string path;
    private readonly string title;

    public Page(string path, string title)
    {
        this.path = string.IsNullOrWhiteSpace(path)
            ? throw new InputException("The page's path is empty. Name a file, such as report.html.")
            : path;
        this.title = title;
    }

    public void Element(string tag, string text, string? style = null) =>
        body.Append(CultureInfo.InvariantCulture, $"{Open(tag, style)}{Escape(text)}</{tag}>\n");

    public void Within(string tag, string? style, Action content)
    {
        body.Append(Open(tag, style));
        content();
        body.Append(CultureInfo.InvariantCulture, $"</{tag}>\n");
    }

    public void List(IReadOnlyList<string> items) => Within("ul", null, () =>
        {
            foreach (
                string item in items.Count > MostItems
                    ? items.Take(MostItems).Append($"… and {Words.Show(items.Count - MostItems)} more.")
                    : items
            )
            {
                Element("li", item);
            }
        });

    public void Row(string cellTag, params string[] cells) =>
        Within("tr", null, () => Array.ForEach(cells, cell => Element(cellTag, cell)));

    /// <summary>JSON has '&lt;' only inside strings, where its escape cannot end the script element.</summary>
    public void Chart(string id, GenericChart chart) =>
        body.Append(
                CultureInfo.InvariantCulture,
                $"<div class=\"chart\" id=\"{id}\"></div>\n<script type=\"application/json\" id=\"{id}-data\">"
            )
            .Append(GenericChart.toJson(chart).Replace("<", "\\u003c", StringComparison.Ordinal))
            .Append("</script>\n");

    public void Save() => AtomicFile.Write(path, file =>
        {
            Assembly own = typeof(Page).Assembly;
            Assembly plotly = typeof(GenericChart).Assembly;
            Write(
                $"<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta http-equiv=\"Content-Security-Policy\" content=\"{Policy}\">\n"
            );
            Write(
                $"<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{Escape(title)}</title>\n<style>\n"
            );
            Copy(own, "page.css");
            Write(
                $"</style>\n</head>\n<body>\n<noscript>The charts need JavaScript.</noscript>\n{body}<script id=\"plotly\">\n"
            );
            Copy(plotly, $"{PlotlyScript}.LICENSE.txt");
            Copy(plotly, PlotlyScript);
            Write("\n</script>\n<script>\n");
            Copy(own, "page.js");
            Write("</script>\n</body>\n</html>\n");

            void Write(string text) => file.Write(Encoding.UTF8.GetBytes(text));

            void Copy(Assembly assembly, string name)
            {
                using Stream resource = assembly.GetManifestResourceStream(name)
                    ?? throw new InvalidOperationException(
                        $"{assembly.GetName()} does not hold {name}. Use the version of Plotly.NET that Fenrir.Native.Charts was built with."
                    );
                resource.CopyTo(file);
            }
        });

    private static string Open(string tag, string? style) => style is null ? $"<{tag}>" : $"<{tag} class=\"{style}\">";

    private static string Escape(string text) => WebUtility.HtmlEncode(Words.Shorten(text, LongestText));
}
