namespace Fenrir.IO;

/// <summary>Suspects a category of being a total, an id or a measurement.</summary>
internal sealed class OddCategories(SampleCounts counts, double[] totals, bool isWide)
{
    /// <summary>Among more categories than this, patterns arise by chance.</summary>
    private const int MostForPatterns = 200;

    /// <summary>Fewer values than this may rise evenly by chance.</summary>
    private const int LeastForSteps = 5;

    // Counts are noisy, so in deep samples none stays at one small value, as a group's code does, for so long.
    private const int LargestCode = 6;
    private const int LongestRun = 20;
    private const int DeepSample = 100;

    /// <summary>No category is this many times all others, where those alone have this many counts a sample.</summary>
    private const double Dwarfing = 1000;

    private readonly string[] names = counts.Categories;
    private readonly double all = totals.Sum();

    public void Suspect(Reading reading)
    {
        HashSet<string> usualWords = UsualWords();
        HashSet<string> noTaxa = counts.Lineages is null ? NoTaxa() : [];
        string?[] patterns = isWide && reading.Options.Total is null ? Patterns() : new string?[names.Length];
        string? Why(int category) =>
            Describes(category, usualWords) ? "its name suggests that it describes the samples"
            : noTaxa.Contains(names[category]) ? "it is not named as the taxa are"
            : Dwarfs(category) ? "it dwarfs all the others"
            : patterns[category];
        if (Places.UpTo(names.Length).Filter(category => Why(category) is not null) is [int first, .. var others])
        {
            string more =
                others.Length > 0 ? $" {CellText.List(others.Select(d => names[d]))} may be no counts either." : "";
            reading.Suspect(
                TableCodes.OddCategory,
                $"{CellText.Quote(names[first])} would be a category, but {Why(first)}.{more}",
                words =>
                    $"Name it with {words(Setting.Ignore)} or {words(Setting.Covariate)}; or, "
                    + $"if it is the samples' size, with {words(Setting.Total)} or {words(Setting.OutOf)}.",
                counts.Source.Name
            );
        }
    }

    /// <summary>N is a sample's size only where it outnumbers the rest. A long table has no measurements.</summary>
    private bool Describes(int category, HashSet<string> usualWords)
    {
        string name = names[category];
        IEnumerable<string> words = ColumnNames.DescribingWordsIn(name).Where(word => !usualWords.Contains(word));
        return ColumnNames.IsDescription(name)
            || (CellText.Same(name, "n") && 2 * totals[category] >= all)
            || (isWide ? ColumnNames.IsSubject(name) || words.Any() : words.Any(ColumnNames.IsSum));
    }

    private bool Dwarfs(int category)
    {
        double rest = all - totals[category];
        bool isHuge = rest >= Dwarfing * counts.Height && totals[category] >= Dwarfing * rest;
        return isHuge
            && isWide
            && counts.Height > 2
            && !Lineage.IsLeftover(names[category])
            && !Lineage.IsOne(names[category]);
    }

    /// <summary>A word that most names have, as "age" or "total", says what kind of category they are.</summary>
    private HashSet<string> UsualWords()
    {
        var uses = names.SelectMany(ColumnNames.DescribingWordsIn).CountBy(word => word.ToUpperInvariant());
        return CellText.Set(uses.Where(word => word.Value > Math.Max(1, names.Length / 2)).Select(word => word.Key));
    }

    /// <summary>The names that are no taxa, where most names are lineages.</summary>
    private HashSet<string> NoTaxa()
    {
        string[] lineages = Array.FindAll(names, Lineage.IsOne);
        IEnumerable<string> others = names.Except(lineages).Except(lineages.Select(name => Lineage.Parts(name)[0]));
        return lineages.Length < Math.Max(2, names.Length / 2.0)
            ? []
            : [.. others.Where(name => !Lineage.IsLeftover(name))];
    }

    /// <summary>For each column, how it runs down the rows unlike counts, or null.</summary>
    private string?[] Patterns()
    {
        var columns = new Course[names.Length];
        double[] now = new double[names.Length];
        List<Counted> buffer = [];
        for (int sample = 0; sample < counts.Height && names.Length <= MostForPatterns; sample++)
        {
            Array.Clear(now);
            counts.AddTo(now, sample, buffer);
            for (int d = 0; d < now.Length; d++)
            {
                columns[d].Add(now[d], sample);
            }
        }

        string? Why(Course column) =>
            column.Step > 0 && counts.Height >= LeastForSteps ? "it rises by the same step in every row"
            : column.IsCode && all >= DeepSample * counts.Height ? "it stays at one small value, as a code does"
            : null;
        return Array.ConvertAll(columns, Why);
    }

    /// <summary>Watches a column's values go by.</summary>
    private struct Course
    {
        private double last;
        private int run;

        /// <summary>The step from each value to the next, or NaN if the steps differ.</summary>
        public double Step { get; private set; }

        public bool IsCode { get; private set; }

        public void Add(double value, int sample)
        {
            Step = sample <= 1 || value - last == Step ? value - last : double.NaN;
            run = value == last ? run + 1 : 1;
            IsCode |= run >= LongestRun && value is > 0 and <= LargestCode;
            last = value;
        }
    }
}
