using System.Globalization;

namespace Fenrir.Charts;

/// <summary>Numbers and names as text that is the same in every culture and is never read as markup.</summary>
internal static class Words
{
    public static string Show(double value, string format = "N0") =>
        value.ToString(format, CultureInfo.InvariantCulture);

    public static string Count(double count, string singular, string? plural = null) =>
        $"{Show(count)} {(count == 1 ? singular : plural ?? singular + "s")}";

    /// <summary>The first few names, quoted, and how many more there are.</summary>
    public static string List(IReadOnlyList<string> names, int most = 8) =>
        string.Join(", ", names.Take(most).Select(name => $"'{Shorten(name, 60)}'"))
        + (names.Count > most ? $" and {Show(names.Count - most)} more" : "");

    /// <summary>Cuts from the middle, and keeps more of the end, where lineages differ.</summary>
    public static string Shorten(string text, int longest)
    {
        if (text.Length <= longest)
        {
            return text;
        }

        int head = longest / 4;
        int tail = text.Length - (longest - head - 1);
        return $"{text[..(char.IsLowSurrogate(text[head]) ? head - 1 : head)]}…{text[(char.IsLowSurrogate(text[tail]) ? tail + 1 : tail)..]}";
    }

    /// <summary>A name for a title, a legend or an axis.</summary>
    public static string Label(string name, int longest = 32) => Literal(Shorten(name, longest));

    /// <summary>A name for a hover box, which has more room.</summary>
    public static string Hover(string name) => Label(name, 120);

    /// <summary>Plotly reads tags, %{templates} and $TeX$ in any text, and decodes entities only afterwards.</summary>
    public static string Literal(string text) =>
        string.Concat(
            text.Select(letter =>
                letter switch
                {
                    '&' => "&amp;",
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '%' => "&#37;",
                    '$' => "&#36;",
                    _ => char.IsControl(letter) ? " " : letter.ToString(),
                }
            )
        );

    /// <summary>Breaks text at spaces, which Plotly does not do.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        while (text.Length > width && text.LastIndexOf(' ', width) is > 0 and var space)
        {
            yield return text[..space];
            text = text[(space + 1)..];
        }

        yield return text;
    }
}
