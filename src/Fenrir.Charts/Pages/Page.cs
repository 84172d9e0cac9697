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

    // With these caps no name, note or model can swell the page.
    private const int LongestText = 2000;
    private const int MostItems = 50;

    private readonly StringBuilder body = new();
    private readonly string path;
    private readonly string title;

    public Page(string path, string title)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InputException("The page's path is empty. Name a file, such as report.html.");
        }

        this.path = path;
        this.title = title;
    }

    public void Element(string tag, string text, string? style = null)
    {
        using OpenElement element = Open(tag, style);
        body.Append(Escape(text));
    }

    /// <summary>Starts an element, which holds all that is added until the result is disposed of.</summary>
    public OpenElement Open(string tag, string? style = null)
    {
        body.Append(style is null ? $"<{tag}>" : $"<{tag} class=\"{style}\">");
        return new OpenElement(body, tag);
    }

    public void List(IReadOnlyList<string> items)
    {
        using OpenElement list = Open("ul");
        foreach (string item in items.Take(MostItems))
        {
            Element("li", item);
        }

        if (items.Count > MostItems)
        {
            Element("li", $"… and {Words.Show(items.Count - MostItems)} more.");
        }
    }

    public void Row(string cellTag, params string[] cells)
    {
        using OpenElement row = Open("tr");
        foreach (string cell in cells)
        {
            Element(cellTag, cell);
        }
    }

    /// <summary>A box, and beside it the data that page.js draws there.</summary>
    public void Chart(string id, GenericChart chart)
    {
        // JSON has '<' only inside strings, where its escape cannot end the script element.
        string json = GenericChart.toJson(chart).Replace("<", "\\u003c", StringComparison.Ordinal);
        body.Append(CultureInfo.InvariantCulture, $"<div class=\"chart\" id=\"{id}\"></div>\n");
        body.Append(
            CultureInfo.InvariantCulture,
            $"<script type=\"application/json\" id=\"{id}-data\">{json}</script>\n"
        );
    }

    public void Save() => AtomicFile.Write(path, WriteTo);

    private static string Escape(string text) => WebUtility.HtmlEncode(Words.Shorten(text, LongestText));

    private static void CopyResource(Assembly assembly, string name, Stream file)
    {
        using Stream resource = assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException(
                $"{assembly.GetName()} does not hold {name}. "
                    + "Use the version of Plotly.NET that Fenrir.Native.Charts was built with."
            );
        resource.CopyTo(file);
    }

    private void WriteTo(Stream file)
    {
        Assembly own = typeof(Page).Assembly;
        Assembly plotly = typeof(GenericChart).Assembly;
        Write("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
        Write($"<meta http-equiv=\"Content-Security-Policy\" content=\"{Policy}\">\n");
        Write("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        Write($"<title>{Escape(title)}</title>\n<style>\n");
        CopyResource(own, "page.css", file);
        Write("</style>\n</head>\n<body>\n<noscript>The charts need JavaScript.</noscript>\n");
        Write(body.ToString());
        Write("<script id=\"plotly\">\n");
        CopyResource(plotly, $"{PlotlyScript}.LICENSE.txt", file);
        CopyResource(plotly, PlotlyScript, file);
        Write("\n</script>\n<script>\n");
        CopyResource(own, "page.js", file);
        Write("</script>\n</body>\n</html>\n");

        void Write(string text) => file.Write(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>An element that still needs its end tag.</summary>
    public readonly struct OpenElement(StringBuilder body, string tag) : IDisposable
    {
        public void Dispose() => body.Append(CultureInfo.InvariantCulture, $"</{tag}>\n");
    }
}
