namespace Fenrir.IO;

/// <summary>Suspicions that a category is a total, an id or a measurement, or that the values are no counts.</summary>
internal sealed class CategoryChecks(SampleCounts counts, TableLayout layout, Reading reading)
{
    /// <summary>Rounded percentages miss 100 by up to this.</summary>
    private const int PercentRounding = 3;

    // Among more categories than this patterns arise by chance, and fewer values than this may rise evenly.
    private const int MostForPatterns = 200;
    private const int LeastForSteps = 5;

    // Counts are noisy, so in deep samples none stays at one small value, as a group's code does, for so long.
    private const int LargestCode = 6;
    private const int LongestRun = 20;
    private const int DeepSample = 100;

    /// <summary>No category is this many times all others, where those alone have this many counts a sample.</summary>
    private const double Dwarfing = 1000;

    private readonly string[] names = counts.Categories;
    private readonly Sample[] samples = counts.Samples;
    private readonly string file = counts.Source.Name;
    private readonly bool isWide = layout.CountColumns is not [];

    /// <summary>Checks the file's own categories, and the names of those that they were pooled into.</summary>
    public void Run(string[] pooled)
    {
        double[] totals = new double[names.Length];
        double[] depths = samples.Map(sample => counts.AddTo(totals, sample));
        SuspectOdd(totals, totals.Sum());
        if (SeriesChecks.Twins(pooled) is { } pair)
        {
            reading.Say(OpenReading, file, $"The categories {pair}, and were kept apart.", SeriesChecks.SpellAlike);
        }

        if (layout.Long is not null && Array.Find(names, MeansMissing) is { } missing)
        {
            Remedy remedy = $"If it means none, name it with {Setting.Ignore}.";
            reading.Say(OpenReading, file, $"{Quote(missing)} was read as a category.", remedy);
        }

        // The product itself writes counts, which a simulation may give a depth of exactly 100.
        bool AreWithin(int miss) => depths.All(depth => depth == 0 || Math.Abs(depth - KnownTotals.Hundred) <= miss);
        bool isSimulated = ColumnNames.IsOwnHeader(layout.Grid.Names) && AreWithin(0);
        bool areCounts = reading.Options.Size is not null || reading.Options.IsList || isSimulated;
        if (!areCounts && AreWithin(PercentRounding) && depths.Count(depth => depth > 0) > 1)
        {
            const string Text = "Every sample adds up to about 100, and would be read as if 100 were counted.";
            Remedy remedy = $"For percentages, give {Setting.Total} a column of sizes, or one for all.";
            reading.Suspect(Percentages, file, Text, remedy);
        }
    }

    private void SuspectOdd(double[] totals, double all)
    {
        // A word that most names have, as "age" or "total", says what kind of category they are.
        var uses = names.SelectMany(ColumnNames.DescribingWordsIn).GroupBy(word => word);
        HashSet<string> usual = SetOf(uses.Map(word => word.Key, word => word.Count() > Math.Max(1, names.Length / 2)));
        HashSet<string> noTaxa = counts.Lineages is null ? NoTaxa() : [];
        bool areRaw = reading.Options is { Total: null, Cumulative: false } && names.Length <= MostForPatterns;
        string? Why(int d) =>
            Describes(names[d], totals[d] / all, usual) ? "its name suggests that it describes the samples"
            : noTaxa.Contains(names[d]) ? "it is not named as the taxa are"
            : isWide && Dwarfs(names[d], totals[d], all) ? "it dwarfs all the others"
            : areRaw && Array.Find(layout.CountColumns, own => own.Name == names[d]) is { } column
                ? Pattern(column, all)
            : null;
        if (Places.UpTo(names.Length).Filter(category => Why(category) is not null) is [int first, .. var others])
        {
            string more = others is [] ? "" : $" {Listed(others.Map(d => names[d]))} may be no counts either.";
            Remedy size = $"if it is the samples' size, with {Setting.Total} or {Setting.OutOf}";
            Remedy remedy = $"Name it with {Setting.Ignore} or {Setting.Covariate}; or, {size}.";
            string text = $"{Quote(names[first])} would be a category, but {Why(first)}.{more}";
            reading.Suspect(OddCategory, file, text, remedy);
        }
    }

    /// <summary>N is a sample's size only where it outnumbers the rest. A long table has no measurements.</summary>
    private bool Describes(string name, double share, HashSet<string> usualWords)
    {
        bool IsOdd(string word) => isWide || ColumnNames.Is(word, "total totals subtotal sum overall all");
        return ColumnNames.IsDescription(name)
            || (Same(name, "n") && 2 * share >= 1)
            || (isWide && ColumnNames.IsSubject(name))
            || ColumnNames.DescribingWordsIn(name).Exists(word => !usualWords.Contains(word) && IsOdd(word));
    }

    private bool Dwarfs(string name, double total, double all)
    {
        bool isHuge = all - total >= Dwarfing * samples.Length && total >= Dwarfing * (all - total);
        return isHuge && samples.Length > 2 && !Lineage.IsLeftover(name) && !Lineage.IsOne(name);
    }

    /// <summary>The names that are no taxa, where most names are lineages.</summary>
    private HashSet<string> NoTaxa()
    {
        string[] lineages = names.Filter(Lineage.IsOne);
        IEnumerable<string> others = names.Except(lineages).Except(lineages.Select(name => Lineage.Parts(name)[0]));
        bool areMost = lineages.Length >= Math.Max(2, names.Length / 2.0);
        return areMost ? [.. others.Where(name => !Lineage.IsLeftover(name))] : [];
    }

    /// <summary>How a column runs down the rows unlike counts, if it does.</summary>
    private string? Pattern(Column column, double all)
    {
        double Value(int sample) => column.Numeral(samples[sample].Row).AsCount;
        (double last, int run) = (0, 0);
        bool EndsCode(int sample)
        {
            run = last == (last = Value(sample)) ? run + 1 : 1;
            return run >= LongestRun && last is > 0 and <= LargestCode;
        }

        double step = samples.Length < LeastForSteps ? 0 : Value(1) - Value(0);
        IEnumerable<int> rows = Places.UpTo(samples.Length);
        return step > 0 && rows.All(i => Value(i) == Value(0) + (i * step)) ? "it rises by the same step in every row"
            : all >= DeepSample * samples.Length && rows.Any(EndsCode) ? "it stays at one small value, as a code does"
            : null;
    }
}
