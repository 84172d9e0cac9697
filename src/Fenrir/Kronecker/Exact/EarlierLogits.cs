namespace Fenrir;

/// <summary>Gives a new chain the η of an earlier fit's draw, in the cells that the two tables share.</summary>
internal static class EarlierLogits
{
    public static void Write(WarmStart start, int draw, ChainState state)
    {
        Problem problem = state.Problem;
        var before = (Problem)start.Earlier.Design;
        var rows = new Matrix(problem.Samples, problem.Categories);
        problem.Striped.ToRows(state.Logits.Flat, rows.Span, asRatios: false);
        using DrawLease kept = start.Earlier.Kept.Stored(start.Earlier).Read(draw);
        double[] earlier = new double[before.Categories];
        for (int t = 0; t < problem.Samples; t++)
        {
            int[] known = [.. Enumerable.Range(0, problem.Categories).Where(d => start.Knows(t, d))];
            if (known.Length == 0)
            {
                continue;
            }

            int sample = start.Samples[t];
            for (int d = 0; d < before.Ratios; d++)
            {
                earlier[d] = kept.Values[(sample * before.Ratios) + d] + before.Striped.Centre[sample, d];
            }

            // Logits are known only up to a constant, which the best counted one carries over.
            int anchor = known.MaxBy(d => problem.Observed[t].Counts[d]);
            double shift = rows[t, anchor] - earlier[start.Categories[anchor]];
            foreach (int d in known)
            {
                rows[t, d] = earlier[start.Categories[d]] + shift;
            }
        }

        problem.Striped.ToLogits(rows.Span, state.Logits.Flat);
    }
}
