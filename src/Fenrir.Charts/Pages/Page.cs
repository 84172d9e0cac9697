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
    /// <summary>The browser itself then refuses any request to a network.</summary>
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:";

    private const string VersionMend = "Use the version of Plotly.NET that Fenrir.Native.Charts was built with.";

    // With these caps no name, note or model can swell the page.
    private const int LongestText = 2000;
    private const int LongestCell = 240;
    private const int MostItems = 50;

    /// <summary>In the order in which they must run.</summary>
    private static readonly string[] Scripts = ["narrow.js", "scales.js", "finder.js", "page.js"];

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

    /// <summary>A table whose first columns are words, and whose others are numbers that never break.</summary>
    public void Table(string[] header, IEnumerable<string[]> rows, int wordColumns)
    {
        using OpenElement table = Open("table");
        Row("th", header);
        foreach (string[] row in rows)
        {
            Row("td", row);
        }

        void Row(string tag, string[] cells)
        {
            using OpenElement row = Open("tr", tag == "th" ? "header" : null);
            foreach ((int column, string cell) in cells.Index())
            {
                // A phone has no room for columns, so there each number is shown after its heading.
                string number =
                    column < wordColumns ? "" : $" class=\"number\" data-label=\"{Escape(header[column])}\"";
                body.Append(
                    CultureInfo.InvariantCulture,
                    $"<{tag}{number}>{Escape(Words.Shorten(cell, LongestCell))}</{tag}>"
                );
            }
        }
    }

    /// <summary>A figure under its heading and words.</summary>
    public void Figure(string id, Figure figure, string heading = "h2")
    {
        using OpenElement section = Open("section");
        Element(heading, figure.Title);
        Element("p", figure.Guide);
        if (figure.Notes.Any())
        {
            Element("p", string.Join(' ', figure.Notes), "note");
        }

        Chart(id, figure.Bare());
    }

    /// <summary>A box, and beside it the data that page.js draws there.</summary>
    public void Chart(string id, GenericChart chart)
    {
        body.Append(
            CultureInfo.InvariantCulture,
            $"<div class=\"frame\"><div class=\"chart\" id=\"{id}\"></div></div>\n"
        );
        Data($"{id}-data", GenericChart.toJson(chart));
    }

    /// <summary>JSON for the page's scripts.</summary>
    public void Data(string id, string json)
    {
        // JSON has '<' only inside strings, where its escape cannot end the script element.
        string safe = json.Replace("<", "\\u003c", StringComparison.Ordinal);
        body.Append(CultureInfo.InvariantCulture, $"<script type=\"application/json\" id=\"{id}\">{safe}</script>\n");
    }

    public void Save() => AtomicFile.Write(path, WriteTo);

    /// <summary>The resource that is plotly.js, whose name has a version that changes with Plotly.NET's.</summary>
    public static string PlotlyScriptAmong(IEnumerable<string> resources) =>
        resources.FirstOrDefault(name =>
            name.Contains(".plotly-", StringComparison.Ordinal) && name.EndsWith(".min.js", StringComparison.Ordinal)
        ) ?? throw new InvalidOperationException($"Plotly.NET does not hold plotly.js. {VersionMend}");

    private static string Escape(string text) => WebUtility.HtmlEncode(Words.Shorten(text, LongestText));

    private static void CopyResource(Assembly assembly, string name, Stream file)
    {
        using Stream resource = assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{assembly.GetName()} does not hold {name}. {VersionMend}");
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
        string script = PlotlyScriptAmong(plotly.GetManifestResourceNames());
        CopyResource(plotly, $"{script}.LICENSE.txt", file);
        CopyResource(plotly, script, file);
        Write("\n</script>\n<script>\n");
        Array.ForEach(Scripts, name => CopyResource(own, name, file));
        Write("</script>\n</body>\n</html>\n");

        void Write(string text) => file.Write(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>An element that still needs its end tag.</summary>
    public readonly struct OpenElement(StringBuilder body, string tag) : IDisposable
    {
        public void Dispose() => body.Append(CultureInfo.InvariantCulture, $"</{tag}>\n");
    }
}
