namespace Fenrir.IO;

/// <summary>
/// Keeps the commonest categories, in the table's order, and sums the rest into a last one called "other".
/// </summary>
internal static class TopCategories
{
    /// <summary>The names that remain, and the column that each of the given categories goes to.</summary>
    public static (string[] Kept, int[] ColumnOf) Cut(
        IReadOnlyList<string> categories,
        double[] totals,
        TableRequest request
    )
    {
        int top = request.Options.Top;
        int[] columnOf = [.. Enumerable.Range(0, categories.Count)];
        if (top == 0)
        {
            return ([.. categories], columnOf);
        }

        int[] named = Array.FindAll(columnOf, category => !CellText.Same(categories[category], ColumnNames.Other));
        if (named.Length == categories.Count && named.Length <= top)
        {
            request.Say(
                TableCodes.Pooled,
                $"--top {top} cut nothing: the table has {Wording.Count(named.Length, "category", "categories")}."
            );
            return ([.. categories], columnOf);
        }

        int[] kept = CountTable.Commonest(categories, totals, top - 1);
        Array.Fill(columnOf, kept.Length);
        for (int column = 0; column < kept.Length; column++)
        {
            columnOf[kept[column]] = column;
        }

        double all = totals.Sum();
        double rest = all - kept.Sum(category => totals[category]);
        string commonest = Wording.Count(kept.Length, "commonest category", "commonest categories");
        request.Say(
            TableCodes.Pooled,
            $"Kept the {commonest}, and summed the remaining {Wording.Show(categories.Count - kept.Length, "N0")} "
                + $"into 'other', which holds {Wording.Show(100 * rest / Math.Max(all, 1), "0.#")}% of the counts."
        );
        return ([.. kept.Select(category => categories[category]), ColumnNames.Other], columnOf);
    }
}
