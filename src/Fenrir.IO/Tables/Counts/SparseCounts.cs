namespace Fenrir.IO;

/// <summary>Gathers by sample the values that a long table or BIOM gives in any order.</summary>
internal sealed class SparseCounts(string source, Samples samples, string[] categories)
{
    private readonly List<Counted>[] bySample = Array.ConvertAll(samples.Rows, _ => new List<Counted>());

    public void Add(int sample, int category, double value)
    {
        if (value > 0)
        {
            bySample[sample].Add(new Counted(category, value));
        }
    }

    /// <summary>The values that repeat a sample and a category.</summary>
    public IEnumerable<(int Sample, int Category)> Repeats()
    {
        int[] lastSample = [.. Enumerable.Repeat(-1, categories.Length)];
        for (int sample = 0; sample < bySample.Length; sample++)
        {
            foreach ((int category, _) in bySample[sample])
            {
                if (lastSample[category] == sample)
                {
                    yield return (sample, category);
                }

                lastSample[category] = sample;
            }
        }
    }

    public void WarnOfRepeats(Func<string> advice, TableRequest request)
    {
        if (Repeats().Count() is > 0 and int repeats)
        {
            (int sample, int category) = Repeats().First();
            request.Say(
                TableCodes.OpenReading,
                $"Check {source}: summed {Wording.Count(repeats, "count")} with a repeated sample and category, "
                    + $"the first for {CellText.Quote(categories[category])} in {samples.Occasions[sample]}.{advice()}"
            );
        }
    }

    public SampleCounts As(string form) =>
        new(source, form, samples, categories, (sample, values) => values.AddRange(bySample[sample]));
}
