namespace Fenrir.Charts;

/// <summary>Numbers and names as text that is the same in every culture and is never read as markup.</summary>
internal static class Words
{
    // Beyond these a number is written with an exponent.
    private const double LeastPlain = 1e-4;
    private const double MostPlain = 1e6;

    private const int LongestInSentence = 60;

    public static string Show(double value, string format = "N0") => Wording.Show(value, format);

    /// <summary>Three significant digits, with a true minus sign.</summary>
    public static string Number(double value) => Number(value, Math.Abs(value));

    public static string Percent(double share) => $"{Number(100 * share)}%";

    public static string Range(Interval interval) => Range(interval.Mean, interval.Lower, interval.Upper);

    /// <summary>An estimate and its bounds, all to the same decimal place.</summary>
    public static string Range(double centre, double lower, double upper)
    {
        double size = lower < 0 && upper > 0 ? Math.Max(-lower, upper) : Math.Abs(centre);

        // A narrow interval needs more digits to tell its ends apart.
        size = upper > lower ? Math.Min(size, Math.Max(LeastPlain, 10 * (upper - lower))) : size;
        return $"{Number(centre, size)} ({Number(lower, size)} to {Number(upper, size)})";
    }

    /// <summary>A bare number would not be read as a time.</summary>
    public static string At(TimePoint time) => time.IsCalendar ? $"at {time}" : $"at time {time}";

    /// <summary>A name for a sentence.</summary>
    public static string Quote(string name) => $"'{Shorten(name, LongestInSentence)}'";

    /// <summary>The first few names, quoted, and how many more there are.</summary>
    public static string List(IReadOnlyList<string> names, int most = 8) =>
        Wording.List(names.Select(name => Shorten(name, LongestInSentence)), most);

    /// <summary>Cuts from the middle, and keeps more of the end, where lineages differ.</summary>
    public static string Shorten(string text, int longest)
    {
        if (text.Length <= longest)
        {
            return text;
        }

        int headEnd = longest / 4;
        int tailStart = text.Length - (longest - headEnd - 1);

        // Neither cut may part the two halves of one character.
        headEnd -= char.IsLowSurrogate(text[headEnd]) ? 1 : 0;
        tailStart += char.IsLowSurrogate(text[tailStart]) ? 1 : 0;
        return $"{text[..headEnd]}…{text[tailStart..]}";
    }

    /// <summary>A name for a title, a legend or an axis.</summary>
    public static string Label(string name, int longest = 32) => Literal(Shorten(name, longest));

    /// <summary>A name for a hover box, which has more room.</summary>
    public static string Hover(string name) => Label(name, longest: 120);

    /// <summary>Plotly reads tags, %{templates} and $TeX$ in any text, and decodes entities only afterwards.</summary>
    public static string Literal(string text) => string.Concat(text.Select(Escape));

    /// <summary>Breaks text at spaces, which Plotly does not do.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        while (text.Length > width)
        {
            int space = text.LastIndexOf(' ', width);
            if (space <= 0)
            {
                break;
            }

            yield return text[..space];
            text = text[(space + 1)..];
        }

        yield return text;
    }

    /// <summary>A value to the decimal place that gives three digits of another size.</summary>
    private static string Number(double value, double size)
    {
        bool plain = size >= LeastPlain && Math.Max(size, Math.Abs(value)) < MostPlain;
        string format = plain ? $"F{Math.Max(0, 2 - (int)Math.Floor(Math.Log10(size)))}" : "0.##e0";
        return value == 0 ? "0" : Show(value, format).Replace('-', '−');
    }

    private static string Escape(char letter) =>
        letter switch
        {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            '%' => "&#37;",
            '$' => "&#36;",
            _ => char.IsControl(letter) ? " " : letter.ToString(),
        };
}
