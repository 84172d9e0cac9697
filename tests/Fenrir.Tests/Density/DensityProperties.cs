using FsCheck;

namespace Fenrir.Tests;

/// <summary>Identities that the joint density obeys on random models and tables.</summary>
public class DensityProperties
{
    private const double DensityTolerance = 1e-10;
    private const double GradientTolerance = 1e-8;
    private const double ScatterTolerance = 1e-8;
    private const double MomentTolerance = 1e-7;
    private const double SlopeTolerance = 1e-5;

    [SeededProperty(MaxTest = 150)]
    public void The_gradient_equals_finite_differences(DoNotSize<uint> seed)
    {
        const double Step = 1e-5;
        var sample = new RandomCase(seed.Item);
        JointDensity density = sample.Model().Density(sample.Counts());
        double[] eta = sample.Eta.Flat();
        double[] gradient = new double[eta.Length];
        double[] unused = new double[eta.Length];
        density.Evaluate(eta, gradient);
        for (int trial = 0; trial < 6; trial++)
        {
            int cell = sample.Random.Next(eta.Length);
            double slope = (Shifted(cell, Step) - Shifted(cell, -Step)) / (2 * Step);
            Expect.Close(slope, gradient[cell], SlopeTolerance);
        }

        double Shifted(int cell, double shift)
        {
            double[] moved = [.. eta];
            moved[cell] += shift;
            return density.Evaluate(moved, unused);
        }
    }

    [SeededProperty]
    public void A_folded_gap_equals_padded_steps(DoNotSize<uint> seed)
    {
        // The density folds each gap; the smoother steps through every row of the padded table.
        var sample = new RandomCase(seed.Item);
        JointDensity folded = sample.Model().Density(sample.Counts());
        JointDensity padded = sample.Model().Density(sample.Counts(padded: true));
        StateMoments few = folded.Smooth(sample.Eta);
        StateMoments many = padded.Smooth(sample.Eta);
        Expect.Close(many.Scatter().Flat(), few.Scatter().Flat(), ScatterTolerance);
        foreach ((int row, Occasion at) in few.Occasions.Index())
        {
            int same = many.Occasions.Index().Single(other => IsSameVisit(other.Item, at)).Index;
            Expect.Close(many.Mean(same).Flat(), few.Mean(row).Flat(), MomentTolerance);
            Expect.Close(many.RowCovariance(same).Flat(), few.RowCovariance(row).Flat(), MomentTolerance);
        }

        static bool IsSameVisit(Occasion a, Occasion b) => a.Series == b.Series && a.Time == b.Time;
    }

    [SeededProperty]
    public void The_order_of_series_does_not_matter(DoNotSize<uint> seed)
    {
        var sample = new RandomCase(seed.Item);
        int[] order = [.. Enumerable.Range(0, sample.Rows.Count).OrderByDescending(row => sample.Rows[row].Series)];
        JointDensity forward = sample.Model().Density(sample.Counts());
        JointDensity backward = sample.Model(reversed: true).Density(sample.Counts(reversed: true));
        double[,] backwardEta = Reordered(sample.Eta);
        Expect.Close(forward.LogPrior(sample.Eta), backward.LogPrior(backwardEta), DensityTolerance);

        double[,] expectedGradient = Reordered(forward.Gradient(sample.Eta));
        Expect.Close(expectedGradient.Flat(), backward.Gradient(backwardEta).Flat(), GradientTolerance);

        double[,] Reordered(double[,] rows) =>
            Data.Matrix(order.Length, rows.GetLength(1), (i, j) => rows[order[i], j]);
    }

    [SeededProperty]
    public void With_the_exchangeable_prior_the_reference_does_not_matter(DoNotSize<uint> seed)
    {
        var sample = new RandomCase(seed.Item) { Centred = true };
        Model model = sample.Model().WithCovariancePrior(CovariancePrior.Exchangeable(0.7));
        CountTable counts = sample.Counts();
        var rotated = CountTable.FromRows(counts.Categories, counts.Rows.Select(WithFirstCountLast));
        int ratios = sample.Eta.GetLength(1);
        double[] rotatedEta = Data.Matrix(sample.Rows.Count, ratios, (t, d) => Logit(t, d + 1) - Logit(t, 0)).Flat();

        double[] unused = new double[rotatedEta.Length];
        double before = model.Density(counts).Evaluate(sample.Eta.Flat(), unused);
        double after = model.Density(rotated).Evaluate(rotatedEta, unused);
        Expect.Close(before, after, DensityTolerance);

        double Logit(int row, int category) => category < ratios ? sample.Eta[row, category] : 0;

        static CountRow WithFirstCountLast(CountRow row) =>
            CountRow.Of(row.Occasion.Time, [.. row.Counts[1..], row.Counts[0]], row.Occasion.Series);
    }

    [SeededProperty(MaxTest = 40)]
    public void The_wide_form_equals_the_tall_one(DoNotSize<uint> seed)
    {
        const int Ratios = 44;
        const double Scale = 0.7;
        var sample = new RandomCase(seed.Item, categories: Ratios + 1);
        double offDiagonal = sample.Random.Next(2);
        CovariancePrior named =
            offDiagonal == 1 ? CovariancePrior.Exchangeable(Scale) : CovariancePrior.Identity(Scale);
        double[,] writtenOut = Data.Matrix(Ratios, Ratios, (i, j) => offDiagonal + (i == j ? 1 : 0));

        Problem problem = Problem.Of(sample.Model().WithCovariancePrior(named), sample.Counts());
        Assert.IsType<DualScatter>(ScatterFactor.For(problem));

        JointDensity wide = DensityUnder(named);
        JointDensity tall = DensityUnder(CovariancePrior.FromMatrix(writtenOut, Scale));
        Expect.Close(tall.LogPrior(sample.Eta), wide.LogPrior(sample.Eta), DensityTolerance);
        Expect.Close(tall.Gradient(sample.Eta).Flat(), wide.Gradient(sample.Eta).Flat(), GradientTolerance);

        JointDensity DensityUnder(CovariancePrior prior) =>
            sample.Model().WithCovariancePrior(prior).Density(sample.Counts());
    }
}
