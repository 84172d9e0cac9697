namespace Fenrir.IO;

/// <summary>Finds a category that adds up its neighbours, as influenza A does its subtypes.</summary>
internal static class Subtotals
{
    /// <summary>Tables with subtotals are laid out by people. Among many rare taxa, sums agree by chance.</summary>
    private const int MostCategories = 200;

    /// <summary>So they do in fewer samples than this.</summary>
    private const int LeastSamples = 3;

    /// <summary>And with fewer counts than this.</summary>
    private const int LeastTotal = 30;

    /// <summary>The run of categories, just before or after this one, whose sum it is in every sample.</summary>
    public static (int First, int Last)? Find(SampleCounts counts, double[] totals, int category)
    {
        if (totals.Length > MostCategories || counts.Height < LeastSamples || totals[category] < LeastTotal)
        {
            return null;
        }

        foreach (int step in (int[])[-1, 1])
        {
            if (EndOfRun(totals, category, step) is not { } end)
            {
                continue;
            }

            (int first, int last) = step < 0 ? (end, category - 1) : (category + 1, end);
            if (IsSum(counts, category, first, last))
            {
                return (first, last);
            }
        }

        return null;
    }

    /// <summary>Whether a category is the sum of the others from the first to the last, in every sample.</summary>
    public static bool IsSum(SampleCounts counts, int category, int first, int last)
    {
        double Signed(Counted cell) =>
            cell.Category == category ? cell.Value
            : cell.Category >= first && cell.Category <= last ? -cell.Value
            : 0;
        return counts.EachSample().All(values => values.Sum(Signed) == 0);
    }

    /// <summary>Where the totals of the neighbours on one side reach the category's own exactly.</summary>
    private static int? EndOfRun(double[] totals, int category, int step)
    {
        double left = totals[category];
        int end = category;
        while (left > 0 && end + step >= 0 && end + step < totals.Length)
        {
            end += step;
            left -= totals[end];
        }

        // One equal neighbour is no sum.
        return left == 0 && totals[end] < totals[category] ? end : null;
    }
}
