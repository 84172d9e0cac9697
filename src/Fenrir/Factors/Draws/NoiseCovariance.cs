namespace Fenrir;

/// <summary>Σ of a draw: each category's own variance, plus the factors' times the square of their loadings.</summary>
internal static class NoiseCovariance
{
    /// <summary>Draws the noise of a new sample for each row, against the last category, and returns their γ.</summary>
    [MethodImpl(Jit.Hot)]
    public static float[] DrawNoise(ref RandomSource random, FactorPlan plan, FactorDraw draw, MatrixSpan rows)
    {
        if (rows.Rows == 0)
        {
            return [];
        }

        float[] gammas = new float[rows.Rows];

        double[] sds = OwnSds(plan, draw);
        double[] logits = new double[plan.Categories];
        double factorSd = FactorSd(plan, draw);
        for (int row = 0; row < rows.Rows; row++)
        {
            Variates.Normal(ref random, logits);
            Elementwise.Multiply(1, sds, logits, logits);
            for (int factor = 0; factor < plan.Factors; factor++)
            {
                Elementwise.AddScaled(
                    logits,
                    factorSd * NormalSampler.Next(ref random),
                    LoadingsOf(plan, draw, factor)
                );
            }

            Elementwise.Shift(-logits[^1], logits.AsSpan(..^1), rows.Row(row));
            gammas[row] = (float)FactorPlan.TailPrior.Draw(ref random);
            Elementwise.Scale(Math.Sqrt(gammas[row]), rows.Row(row), rows.Row(row));
        }

        return gammas;
    }

    /// <summary>R, with R'R = Σ against the last category.</summary>
    public static Matrix Root(FactorPlan plan, FactorDraw draw)
    {
        int ratios = plan.Categories - 1;
        var root = new Matrix(plan.Categories + plan.Factors, ratios);
        double[] sds = OwnSds(plan, draw);
        root.Row(ratios).Fill(-sds[ratios]);
        for (int d = 0; d < ratios; d++)
        {
            root[d, d] = sds[d];
        }

        for (int factor = 0; factor < plan.Factors; factor++)
        {
            Span<double> row = root.Row(plan.Categories + factor);
            Elementwise.Shift(-LoadingsOf(plan, draw, factor)[ratios], LoadingsOf(plan, draw, factor)[..ratios], row);
            Elementwise.Scale(FactorSd(plan, draw), row, row);
        }

        return root;
    }

    public static double[] OwnSds(FactorPlan plan, FactorDraw draw)
    {
        double[] sds = new double[plan.Categories];
        Elementwise.Scale(0.5, draw.LogVariances.Row(plan.Noise)[..sds.Length], sds);
        Elementwise.Exp(0, sds, sds);
        return sds;
    }

    public static double FactorSd(FactorPlan plan, FactorDraw draw) =>
        Math.Sqrt(draw.Hyperparameters.FactorVariance(plan.Groups[0]));

    public static Span<double> LoadingsOf(FactorPlan plan, FactorDraw draw, int factor) =>
        draw.Coefficients.Row(plan.FirstFactor + factor)[..plan.Categories];
}
