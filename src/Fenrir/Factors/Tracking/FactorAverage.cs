namespace Fenrir;

/// <summary>
/// A fit's mean variances, and the loadings that come nearest to its mean covariance. Those of single draws cannot be
/// averaged, since each has its own rotation.
/// </summary>
internal static class FactorAverage
{
    private const int MostDraws = 200;
    private const int Rounds = 8;

    public static TrackedFactors Of(FitRecord fit, FactorPlan plan, UncountedStart all)
    {
        int draws = Math.Min(MostDraws, fit.Draws);
        int groups = plan.Parameters.Count;
        var variances = new Matrix(groups, plan.Categories);
        var loadings = new Matrix(draws * plan.Factors, plan.Categories);
        double[] ofFactors = new double[groups];
        var draw = new FactorDraw(plan);
        double[] row = new double[plan.Categories];
        for (int i = 0; i < draws; i++)
        {
            using (DrawLease kept = fit.Kept.Stored(fit).Read(fit.SpreadDraw(i, draws)))
            {
                draw.ReadParameters(kept.Values);
            }

            // Each draw's loadings are scaled to a factor whose variances in a step add up to 1.
            double unit = plan
                .Groups.Where(group => group.IsRatio || group.Place == plan.Noise)
                .Sum(draw.Hyperparameters.FactorVariance);
            double size = 0;
            for (int factor = 0; factor < plan.Factors; factor++)
            {
                Span<double> scaled = loadings.Row((i * plan.Factors) + factor);
                Elementwise.Scale(Math.Sqrt(unit / draws), NoiseCovariance.LoadingsOf(plan, draw, factor), scaled);
                size += Elementwise.Dot(scaled, scaled);
            }

            foreach (VarianceGroup group in plan.Groups)
            {
                Elementwise.Exp(0, draw.LogVariances.Row(group.Place)[..row.Length], row);
                Elementwise.AddScaled(variances.Row(group.Place), 1.0 / draws, row);
                ofFactors[group.Place] += size * draw.Hyperparameters.FactorVariance(group) / unit;
            }
        }

        Elementwise.Scale(
            plan.Factors == 0 ? 0 : 1 / Elementwise.Dot(loadings.Flat, loadings.Flat),
            ofFactors,
            ofFactors
        );
        Matrix nearest = Nearest(loadings, plan.Factors, variances.Row(plan.Noise), leftOver: row);
        var rows = new Matrix(groups + plan.Factors, all.Places.Length);
        for (int group = 0; group < groups; group++)
        {
            Elementwise.AddScaled(variances.Row(group), ofFactors[group], row);
            Spread(variances.Row(group), Elementwise.Sum(variances.Row(group)) / row.Length, rows.Row(group));
        }

        for (int factor = 0; factor < plan.Factors; factor++)
        {
            Spread(nearest.Row(factor), 0, rows.Row(groups + factor));
        }

        return new(all.Space, fit.MeanParameters(), rows, ofFactors);

        void Spread(ReadOnlySpan<double> counted, double ofUncounted, Span<double> target)
        {
            for (int d = 0; d < target.Length; d++)
            {
                target[d] = all.Places[d] < 0 ? ofUncounted : counted[all.Places[d]];
            }
        }
    }

    /// <summary>A few rows L with L′L near A′A, in the units of some variances, by subspace iteration.</summary>
    /// <param name="many">A.</param>
    /// <param name="count">The rows of L.</param>
    /// <param name="variances">One for each column.</param>
    /// <param name="leftOver">Gets the diagonal of A′A − L′L.</param>
    private static Matrix Nearest(Matrix many, int count, ReadOnlySpan<double> variances, Span<double> leftOver)
    {
        var few = new Matrix(count, many.Columns);
        var mixture = new Matrix(count, many.Rows);
        double[] probe = new double[many.Columns];
        double[] precisions = new double[many.Columns];
        Elementwise.Reciprocal(1, variances, precisions);
        Matrix.Copy(many.RowRange(0, count), few.Span);
        for (int round = 0; round < Rounds && count > 0; round++)
        {
            for (int k = 0; k < count; k++)
            {
                Elementwise.Multiply(1, few.Row(k), precisions, probe);
                for (int row = 0; row < many.Rows; row++)
                {
                    mixture[k, row] = Elementwise.Dot(probe, many.Row(row));
                }
            }

            RowProducts.Orthonormalise(mixture.Span);
            Dense.Multiply(mixture.Span, many.Span, few.Span);
        }

        leftOver.Clear();
        for (int row = 0; row < many.Rows + count; row++)
        {
            Span<double> own = row < many.Rows ? many.Row(row) : few.Row(row - many.Rows);
            Elementwise.AddProduct(leftOver, row < many.Rows ? 1 : -1, own, own);
        }

        return few;
    }
}
