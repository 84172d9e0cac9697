namespace Fenrir;

/// <content>Tables that follow from another: with fewer categories, or more covariates.</content>
public sealed partial class CountTable
{
    /// <summary>The name of the category that <see cref="Top"/> pools the rest into.</summary>
    internal const string Other = "other";

    /// <summary>The table with only some categories, in the order given. The others' counts are left out.</summary>
    public CountTable Select(params string[] categories)
    {
        ImmutableArray<string> kept = CheckCategories(categories);
        return Regroup(kept, [.. PlacesOf(kept).Select(place => new[] { place })]);
    }

    /// <summary>The table with some categories added up into one, which comes last.</summary>
    /// <param name="name">The name of their sum. It may be that of one of them.</param>
    /// <param name="categories">The categories.</param>
    public CountTable Pool(string name, params string[] categories)
    {
        ArgumentNullException.ThrowIfNull(categories);
        int[] pooled = PlacesOf(categories.Distinct());
        Require.InRange(pooled.Length, 1, Categories.Length - 1, $"The number of categories pooled into '{name}'");
        int[] kept = [.. Enumerable.Range(0, Categories.Length).Except(pooled)];
        return Regroup([.. kept.Select(d => Categories[d]), name], [.. kept.Select(d => new[] { d }), pooled]);
    }

    /// <summary>
    /// The table with so many categories: the commonest and any that is taking over in some series, in their present
    /// order, and last "other" for the rest. It has more if many are taking over.
    /// </summary>
    public CountTable Top(int categories)
    {
        Require.InRange(categories, 2, int.MaxValue, Setting.Top);
        if (Categories.Length <= categories)
        {
            return this;
        }

        double AddTo(double[] sums, int sample)
        {
            for (int d = 0; d < sums.Length; d++)
            {
                sums[d] += Rows[sample].Counts[d];
            }

            return Rows[sample].Total;
        }

        int[] kept = CategoryChoice.Keep(Categories, [.. Rows.Select(row => row.Occasion)], AddTo, categories - 1).Kept;
        ImmutableArray<string> rest = [.. Categories.Except(kept.Select(d => Categories[d]))];
        if (rest.IsEmpty)
        {
            return this;
        }
        int[] places = PlacesOf(rest);
        CountTable top = Pool(Other, [.. rest]);
        return top.With(top.Rows.Zip(Rows, (sum, row) => sum.WithOther(NamedCounts.Of(row, rest, places))), []);
    }

    /// <summary>The table with a numeric covariate, whose value is worked out for each sample.</summary>
    public CountTable WithCovariate(string name, Func<CountRow, double> value) =>
        WithCovariates(row => row.Occasion.Covariates.With(name, value(row)));

    /// <summary>The table with a covariate of labels, whose value is worked out for each sample.</summary>
    public CountTable WithLabel(string name, Func<CountRow, string> label) =>
        WithCovariates(row => row.Occasion.Covariates.With(name, label(row)));

    /// <summary>The table with other rows, and more to say.</summary>
    internal CountTable With(IEnumerable<CountRow> rows, IEnumerable<Message> more) =>
        new(Categories, rows, [.. Messages, .. more]) { FileName = FileName, AllCategories = AllCategories };

    /// <summary>The table with only the categories that have counts. It remembers the others.</summary>
    internal CountTable WithOnlyCounted(string[] counted)
    {
        Message note = Codes.NeverCounted.Say(
            $"Zero in every sample, so given a small proportion and no log-ratios: "
                + $"{Wording.List(Categories.Except(counted), 4)}."
        );
        return new CountTable(
            counted,
            Select(counted)
                .Rows.Select(row => new CountRow(row.Occasion, row.Counts, row.Unasked) { OmitsZeros = true }),
            [.. Messages.Where(other => other.Code != note.Code), note]
        )
        {
            FileName = FileName,
            AllCategories = AllCategories,
        };
    }

    private static CountRow WithCovariates(CountRow row, Covariates covariates) =>
        new(new Occasion(row.Occasion.Time, row.Occasion.GivenSeries, covariates), row.Counts, row.Unasked)
        {
            InOther = row.InOther,
            IsRegrouped = row.IsRegrouped,
            OmitsZeros = row.OmitsZeros,
        };

    private int[] PlacesOf(IEnumerable<string> categories) => Wording.IndicesOf(categories, Categories, "category");

    private CountTable WithCovariates(Func<CountRow, Covariates> covariatesOf) =>
        With(Rows.Select(row => WithCovariates(row, covariatesOf(row))), []);

    /// <summary>
    /// A table whose categories are each the sum of some of these. The reader's notes no longer describe it.
    /// </summary>
    private CountTable Regroup(ImmutableArray<string> names, int[][] members)
    {
        return new CountTable(names, Rows.Select(Regrouped), []);

        CountRow Regrouped(CountRow row) =>
            new(
                row.Occasion,
                [.. members.Select(group => group.Sum(d => row.Counts[d]))],
                row.Unasked.IsEmpty
                    ? []
                    : [.. Enumerable.Range(0, members.Length).Where(i => row.LeftOut(members[i], names[i]))]
            )
            {
                IsRegrouped = true,
                OmitsZeros = row.OmitsZeros,
            };
    }
}
