using System.Buffers.Binary;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Fenrir.Charts;

/// <summary>
/// One panel in which the reader can look up any category. The figure has each series' times and styles, and
/// finder.js fills in the values from a packed table of all categories.
/// </summary>
internal sealed class Finder
{
    /// <summary>Times of all lines together. Each takes under 11 bytes of the page.</summary>
    private const int PointBudget = 300_000;

    /// <summary>Times of all series together, which the figure holds as text.</summary>
    private const int TimeBudget = 6_000;

    /// <summary>Letters of all names together. Each takes at most 6 bytes.</summary>
    private const int LetterBudget = 400_000;

    private const int LongestName = 400;
    private const int MostSeries = 60;

    /// <summary>Fewer times than this show no shape, so series are dropped instead, and then categories.</summary>
    private const int LeastTimes = 24;

    // A share p is packed in 16 bits as −ln p in these steps, which keeps it to 1 part in 4,000.
    private const double StepsPerLog = 2000;
    private const ushort Zero = ushort.MaxValue - 1;
    private const ushort Blank = ushort.MaxValue;

    private const string File = "composition.csv";

    private const string Guide =
        "Type part of a name to see that category's underlying proportion, in its 95% credible band, over its samples. "
        + "The axis follows the band, so a sample may fall outside it.";

    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly FitView fit;
    private readonly string[] categories;
    private readonly Line[] lines;
    private readonly int overlaid;

    public Finder(FitView fit)
    {
        this.fit = fit;
        int longest = fit.Posterior.Counts.Series.Max(series =>
            Math.Max(fit.Rows(series).Length, fit.Samples(series).Length)
        );
        int leastTimes = Math.Min(LeastTimes, longest);
        int letters = Math.Min(LongestName, fit.ByChange.Max(name => name.Length));
        int mostCategories = Math.Min(PointBudget / leastTimes, LetterBudget / letters);
        Choice chosen = fit.Categories(null, mostCategories, mostCategories, File);
        categories = chosen.Names;

        int mostSeries = Math.Clamp(PointBudget / leastTimes / categories.Length, 1, MostSeries);
        Choice shown = fit.Series(null, mostSeries, mostSeries, File);
        int allowance = Math.Min(PointBudget / categories.Length, TimeBudget) / shown.Names.Length;

        // Those of the first chart come first, and so keep their colours.
        string[] first = [.. fit.Overlaid(null, File).Names.Intersect(shown.Names)];
        overlaid = first.Length;
        lines =
        [
            .. first
                .Union(shown.Names)
                .Select(name => new Line(
                    name,
                    Thinning.Scattered(fit.Rows(name), allowance),
                    Thinning.Scattered(fit.Samples(name), allowance)
                )),
        ];

        Figure.Note(chosen.Note);
        Figure.Note(shown.Note);
        Figure.Note(longest > allowance ? $"Series are thinned for display to {Words.Show(allowance)} times." : null);
        Draw();
    }

    public Figure Figure { get; } = new("Find a category", Guide);

    /// <summary>What finder.js reads.</summary>
    public string Json()
    {
        var table = new
        {
            categories = Array.ConvertAll(categories, name => Words.Shorten(name, LongestName)),
            series = Array.ConvertAll(lines, line => Words.Shorten(line.Series, LongestName)),
            overlaid,
            stepsPerLog = StepsPerLog,
            zero = Zero,
            blank = Blank,
            shares = Pack(),
        };
        return JsonSerializer.Serialize(table, Compact);
    }

    private static ushort Code(double share)
    {
        double steps = Math.Round(-Math.Log(share) * StepsPerLog);
        return double.IsNaN(steps) ? Blank : (ushort)Math.Clamp(steps, 0, Zero);
    }

    /// <summary>Three traces for each series: its samples, its band and its mean.</summary>
    private void Draw()
    {
        Figure.NameLegend("series");
        Figure.Hints["shares"] = true;
        Panel panel = new PanelGrid(Figure, panels: 1, columns: 1).Add(_ => "", fit.IsCalendar);
        panel.Y.Set(("tickformat", "~p"));
        int column = fit.Posterior.CountedCategories.IndexOf(categories[0]);
        foreach ((int index, Line line) in lines.Index())
        {
            Pen pen = fit.Pen("proportion", line.Series, index % Palette.Lines.Length) with { InLegend = true };
            panel.Observed(line.Samples, column, pen);
            panel.Band(Array.ConvertAll(line.Rows, row => BandPoint.Of(fit.Shares[row, column])), pen);
        }

        string[] series = Array.ConvertAll(lines, line => line.Series);
        ShiftMarks.Draw(Figure, fit, panel, series, Period.Of(fit, series));
    }

    /// <summary>
    /// By category and then series: each sample's share, then each time's mean, lower and upper bound.
    /// </summary>
    private byte[] Pack()
    {
        Summary shares = fit.Shares;
        Dictionary<string, int> columns = shares.Columns.Index().ToDictionary(each => each.Item, each => each.Index);
        int perCategory = lines.Sum(line => line.Samples.Length + (3 * line.Rows.Length));
        byte[] packed = new byte[sizeof(ushort) * perCategory * categories.Length];
        int place = 0;
        foreach (int column in categories.Select(name => columns[name]))
        {
            fit.Cancellation.ThrowIfCancellationRequested();
            foreach (Line line in lines)
            {
                foreach (CountRow sample in line.Samples)
                {
                    Put(sample.Unasked.Contains(column) ? double.NaN : (double)sample.Counts[column] / sample.Total);
                }

                foreach (int row in line.Rows)
                {
                    Estimate share = shares[row, column];
                    Put(share.Mean);
                    Put(share.Lower);
                    Put(share.Upper);
                }
            }
        }

        return packed;

        void Put(double share)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(packed.AsSpan(place), Code(share));
            place += sizeof(ushort);
        }
    }

    /// <summary>The fit's rows and the samples that are kept of one series.</summary>
    private sealed record Line(string Series, int[] Rows, CountRow[] Samples);
}
