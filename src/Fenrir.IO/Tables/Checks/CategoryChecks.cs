namespace Fenrir.IO;

/// <summary>Suspicions that a category is a total, an id or a measurement, or that counts are percentages.</summary>
internal static class CategoryChecks
{
    /// <summary>Among more categories than this, patterns arise by chance.</summary>
    private const int MostForPatterns = 200;

    /// <summary>Fewer values than this may rise evenly by chance.</summary>
    private const int LeastForSteps = 5;

    // Counts are noisy, so none stays at one small value, as the code of a group does, for so many samples.
    private const int LargestCode = 6;
    private const int LongestRun = 20;

    /// <summary>
    /// No category is this many times all others, where those alone make a deep sample of this many counts.
    /// </summary>
    private const double Dwarfing = 1000;

    /// <summary>Rounded percentages miss 100 by up to this.</summary>
    private const int PercentRounding = 3;

    public static void Run(SampleCounts counts, TableLayout layout, Reading reading)
    {
        bool isWide = layout.CountColumns.Length > 0;
        string[] names = counts.Categories;
        string file = counts.Source.Name;
        (double[] totals, double[] depths) = counts.Sums();
        bool areCounts = reading.Options.Total is null;
        string?[] patterns =
            isWide && areCounts && names.Length <= MostForPatterns
                ? Patterns(counts, depths.Average())
                : new string?[names.Length];
        HashSet<string> noTaxa = counts.Lineages is null ? AmongLineages(names) : [];

        // A word that most names have, as "age" or "total", says what kind of category they are.
        HashSet<string> usual = CellText.Set(
            names
                .SelectMany(name => ColumnNames.DescribingWordsIn(name))
                .CountBy(word => word, StringComparer.OrdinalIgnoreCase)
                .Where(word => word.Value > Math.Max(1, names.Length / 2))
                .Select(word => word.Key)
        );
        double all = totals.Sum();
        string? Oddity(string name, int category) =>
            ColumnNames.IsDescription(name)
            || (isWide && ColumnNames.IsSubject(name))
            || (CellText.Same(name, "n") && 2 * totals[category] >= all)
            || ColumnNames
                .DescribingWordsIn(name)
                .Any(word => !usual.Contains(word) && (isWide || ColumnNames.IsSum(word)))
                ? "its name suggests that it describes the samples"
            : noTaxa.Contains(name) ? "it is not named as the taxa are"
            : isWide
            && counts.Height > 2
            && !Lineage.IsLeftover(name)
            && !Lineage.IsOne(name)
            && all - totals[category] is var rest
            && rest >= Dwarfing * counts.Height
            && totals[category] >= Dwarfing * rest
                ? "it dwarfs all the others"
            : patterns[category];
        if (
            names
                .Select((name, category) => (Name: name, Why: Oddity(name, category)))
                .Where(odd => odd.Why is not null)
                .ToArray()
            is [var first, .. var others]
        )
        {
            reading.Suspect(
                TableCodes.OddCategory,
                $"{CellText.Quote(first.Name)} would be a category, but {first.Why}."
                    + (
                        others.Length > 0
                            ? $" So may {CellText.List(others.Select(odd => odd.Name))} be no counts."
                            : ""
                    ),
                words =>
                    $"Name it with {words(Setting.Ignore)} or {words(Setting.Covariate)}; or, "
                    + $"if it is the samples' size, with {words(Setting.Total)} or {words(Setting.OutOf)}.",
                file
            );
        }

        if (SeriesChecks.Lookalikes(names) is { } pair)
        {
            reading.Say(
                TableCodes.OpenReading,
                $"The categories {pair}, and were kept apart.",
                _ => "If they are one, spell them alike.",
                file
            );
        }

        if (names.FirstOrDefault(CellText.IsMissing) is { } missing && !isWide)
        {
            reading.Say(
                TableCodes.OpenReading,
                $"{CellText.Quote(missing)} was read as a category.",
                words => $"If it means none, name it with {words(Setting.Ignore)}.",
                file
            );
        }

        // The product itself writes counts, which a simulation may give a depth of exactly 100.
        double[] sums = Array.FindAll(depths, depth => depth > 0);
        bool isOwn = ColumnNames.IsOwnHeader(layout.Grid.Columns) && sums.All(sum => sum == KnownTotals.Percent);
        if (
            counts.Totals is null
            && !isOwn
            && !reading.Options.IsList
            && sums.Length > 1
            && sums.All(sum => Math.Abs(sum - KnownTotals.Percent) <= PercentRounding)
        )
        {
            reading.Suspect(
                TableCodes.Percentages,
                "Every sample adds up to about 100, and would be read as if 100 were counted.",
                words =>
                    "If they are percentages, give the column of sample sizes, or one size for all, "
                    + $"to {words(Setting.Total)}.",
                file
            );
        }
    }

    /// <summary>The names that are no taxa, where most names are lineages.</summary>
    private static HashSet<string> AmongLineages(string[] names)
    {
        string[] lineages = Array.FindAll(names, Lineage.IsOne);
        return lineages.Length < Math.Max(2, names.Length / 2.0)
            ? []
            :
            [
                .. names
                    .Except(lineages)
                    .Except(lineages.Select(name => Lineage.Parts(name)[0]))
                    .Where(name => !Lineage.IsLeftover(name)),
            ];
    }

    /// <summary>For each column, how it runs down the rows unlike counts, or null.</summary>
    private static string?[] Patterns(SampleCounts counts, double depth)
    {
        int width = counts.Categories.Length;
        double[] last = new double[width],
            now = new double[width],
            steps = new double[width];
        int[] runs = new int[width];
        List<Counted> buffer = [];
        for (int sample = 0; sample < counts.Height; sample++, (last, now) = (now, last))
        {
            Array.Clear(now);
            counts.AddTo(now, sample, buffer);
            for (int d = 0; d < width; d++)
            {
                steps[d] =
                    sample == 1 || now[d] - last[d] == steps[d] ? now[d] - last[d]
                    : sample == 0 ? 0
                    : double.NaN;
                runs[d] =
                    runs[d] >= LongestRun ? runs[d]
                    : now[d] == last[d] && now[d] is > 0 and <= LargestCode ? runs[d] + 1
                    : 1;
            }
        }

        return [.. steps.Zip(runs, (step, run) => step > 0 && counts.Height >= LeastForSteps
                    ? "it rises by the same step in every row"
                : run >= LongestRun && depth >= KnownTotals.Percent ? "it stays at one small value, as a code does"
                : null)];
    }
}
