using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>
/// A value that is not zero: a count, which a double holds exactly, or a share that is to become one.
/// </summary>
internal readonly record struct Counted(int Category, double Value);

/// <summary>Adds a sample's values to an empty list. Those of one category add up.</summary>
internal delegate void SampleReader(int sample, List<Counted> values);

/// <summary>
/// A table that gives one sample at a time, as often as it is asked. So it is never held in full before --top has cut
/// its categories.
/// </summary>
/// <param name="Source">The file.</param>
/// <param name="Form">The kind of table, for the note on what was read.</param>
/// <param name="Samples">The samples.</param>
/// <param name="Categories">The names that the values' category numbers refer to.</param>
/// <param name="Reader">Gives the values.</param>
internal sealed record SampleCounts(
    string Source,
    string Form,
    Samples Samples,
    string[] Categories,
    SampleReader Reader
)
{
    /// <summary>How many categories the note on what was read names.</summary>
    private const int MostNamed = 12;

    /// <summary>Each category's lineage, where the file has one beside its name.</summary>
    public string[]? Taxonomy { get; init; }

    /// <summary>Why some categories, by name, do not look like counts, from the way their columns run.</summary>
    public Dictionary<string, string> Oddities { get; init; } = [];

    /// <summary>Whether a category that is absent was forgotten, rather than not seen.</summary>
    public bool HasFixedColumns { get; init; }

    /// <summary>The categories that each sample did not ask about, if that is what missing counts mean.</summary>
    public ILookup<int, string>? Unasked { get; init; }

    public int Height => Samples.Rows.Length;

    /// <summary>The values of each sample in turn. The list is used again for the next.</summary>
    public IEnumerable<List<Counted>> EachSample()
    {
        List<Counted> values = [];
        for (int sample = 0; sample < Height; sample++)
        {
            values.Clear();
            Reader(sample, values);
            yield return values;
        }
    }

    public double[] CategoryTotals()
    {
        double[] totals = new double[Categories.Length];
        foreach (List<Counted> values in EachSample())
        {
            foreach ((int category, double value) in values)
            {
                totals[category] += value;
            }
        }

        return totals;
    }

    /// <summary>
    /// The table with each category under a new name, or left out for null. Those of one name add up.
    /// </summary>
    public SampleCounts Rename(string?[] names)
    {
        string[] kept = [.. names.OfType<string>().Distinct()];
        var positions = kept.Index().ToDictionary(named => named.Item, named => named.Index);
        int[] moved = Array.ConvertAll(names, name => name is null ? -1 : positions[name]);
        return this with
        {
            Categories = kept,
            Taxonomy = null,
            Reader = Read,
            Unasked = Unasked
                ?.SelectMany(own => own.Select(name => (Sample: own.Key, Name: name)))
                .Where(IsKept)
                .ToLookup(gap => gap.Sample, gap => gap.Name),
        };

        bool IsKept((int Sample, string Name) gap) =>
            Array.IndexOf(Categories, gap.Name) is not (>= 0 and int place) || moved[place] >= 0;

        void Read(int sample, List<Counted> values)
        {
            Reader(sample, values);
            foreach (ref Counted value in CollectionsMarshal.AsSpan(values))
            {
                value = value with { Category = moved[value.Category] };
            }

            values.RemoveAll(value => value.Category < 0);
        }
    }

    public CountTable ToTable(TableRequest request)
    {
        if (request.Options.Top == 0)
        {
            TableLimits.CheckTable(Source, Height, Categories.Length);
        }

        double[] totals = CategoryTotals();
        OddCategories.Warn(this, totals, request);
        (string[] kept, int[] columnOf) = TopCategories.Cut(Categories, totals, request);
        TableLimits.CheckTable(Source, Height, kept.Length);

        string size =
            $"{Wording.Count(Height, "sample")} of {Wording.Count(Categories.Length, "category", "categories")}";
        string names = Wording.List(Categories.Select(name => CellText.Shorten(name)), MostNamed);
        string summary = $"Read {Source} as {Form}: {size} ({names}); {Samples.Origin}.";
        try
        {
            CountRow[] rows =
            [
                .. EachSample().Select((values, sample) => RowOf(sample, values, columnOf, kept.Length)),
            ];
            CountedTwice.Warn(Source, rows, request);
            return new CountTable(kept, rows, request.Notes.Prepend(TableCodes.TableRead.Say(summary)))
            {
                FileName = Source.Split(", sheet '")[0],
            };
        }
        catch (InputException refusal)
        {
            // With too few categories, the notes say where the others went.
            string[] hints =
                kept.Length < 2
                    ? [.. request.Notes.Select(note => note.Text), "If the table is long, give --category and --count."]
                    : [];
            throw new InputException(string.Join(' ', [$"{Source}: {refusal.Message}", .. hints]), refusal);
        }
    }

    /// <summary>A sample's values, each added to its category's column.</summary>
    public CountRow RowOf(int sample, IEnumerable<Counted> values, int[] columnOf, int width)
    {
        long[] counts = new long[width];
        foreach ((int category, double value) in values)
        {
            // Held just past the largest total, which the row then refuses, so that a sum cannot wrap round.
            ref long cell = ref counts[columnOf[category]];
            cell = Math.Min(cell + (long)value, CountRow.LargestTotal + 1);
        }

        return new(
            Samples.Occasions[sample],
            ImmutableCollectionsMarshal.AsImmutableArray(counts),
            Unasked is null ? [] : [.. UnaskedColumns(sample, [.. Unasked[sample]], columnOf)]
        );
    }

    /// <summary>
    /// A column that adds up several categories is unasked if all of them are. Some of them would leave it unknown.
    /// </summary>
    private IEnumerable<int> UnaskedColumns(int sample, string[] unasked, int[] columnOf)
    {
        return unasked.Select(ColumnOf).Where(column => column >= 0).Distinct().Order();

        int ColumnOf(string name)
        {
            int place = Array.IndexOf(Categories, name);
            bool isWhole =
                place >= 0
                && (
                    columnOf[place] < 0
                    || Categories.Where((_, d) => columnOf[d] == columnOf[place]).All(unasked.Contains)
                );
            return isWhole
                ? columnOf[place]
                : throw new InputException(
                    $"{Samples.Occasions[sample]} did not ask about {CellText.Quote(name)}, which is pooled with "
                        + "categories that it did ask about. Read the table without --top or --rank."
                );
        }
    }
}
