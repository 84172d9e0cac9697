namespace Fenrir;

/// <summary>
/// Where a chain's factors start: a factor analysis of the standardised steps of the log counts, by EM from random
/// loadings. Chains that start at random fall into more of the factors' modes.
/// </summary>
internal sealed class FactorAnalysis
{
    private const int Rounds = 400;

    /// <summary>Equal variances at first find the principal axes.</summary>
    private const int EqualRounds = Rounds / 4;

    private readonly int factors;
    private readonly Matrix levels;
    private readonly Matrix steps;

    /// <summary>The share of each category's variance that counting alone gives it.</summary>
    private readonly double[] leastVariances;

    public FactorAnalysis(FactorPlan plan)
    {
        factors = plan.Factors;
        int categories = plan.Categories;
        levels = new(plan.Samples, categories);
        leastVariances = new double[categories];
        Offsets = new double[plan.Samples];
        Baselines = new double[categories];
        for (int t = 0; t < plan.Samples; t++)
        {
            Span<double> logs = levels.Row(t);
            for (int d = 0; d < categories; d++)
            {
                long count = plan.Design.Observed[t].Counts[d];
                logs[d] = count + FactorDraw.PseudoCount;
                leastVariances[d] += count > 0 ? 2 / logs[d] / plan.Samples : 0;
            }

            Elementwise.Log(logs, logs);
            Offsets[t] = Elementwise.Sum(logs) / categories;
            Elementwise.Shift(-Offsets[t], logs, logs);
            Elementwise.AddScaled(Baselines, 1.0 / plan.Samples, logs);
        }

        levels.AddToRows(-1, Baselines);
        steps = StepsOf(plan.Design.Schedule);
        Standardise();
    }

    /// <summary>The mean log count of each sample.</summary>
    public double[] Offsets { get; }

    /// <summary>The mean of each category's log counts, less those.</summary>
    public double[] Baselines { get; }

    /// <summary>A column for each factor, with its score at each sample.</summary>
    public Matrix Scores(ref RandomSource random)
    {
        int categories = levels.Columns;
        var loadings = new Matrix(factors, categories);
        var regression = new Matrix(factors, categories);
        var weights = new Matrix(categories, factors);
        var scores = new Matrix(steps.Rows, factors);
        var turned = new Matrix(factors, steps.Rows);
        var root = new Matrix(factors, factors);
        var moments = new Matrix(factors, factors);
        double[] precisions = [.. Enumerable.Repeat(2.0, categories)];
        double[] explained = new double[categories];
        for (int k = 0; k < factors; k++)
        {
            Variates.Normal(ref random, loadings.Row(k));
        }

        Elementwise.Scale(0.1, loadings.Flat, loadings.Flat);
        for (int round = 0; round < Rounds && factors > 0; round++)
        {
            // Each step's expected factors, and their second moments.
            for (int k = 0; k < factors; k++)
            {
                Elementwise.Multiply(1, loadings.Row(k), precisions, regression.Row(k));
            }

            Matrix.Transpose(loadings.Span, weights.Span);
            root.SetIdentity();
            Dense.Multiply(regression.Span, weights.Span, root.Span, add: true);
            Dense.TryCholesky(root.Span);
            Dense.SolveUpperTransposed(root.Span, regression.Span);
            Dense.SolveUpper(root.Span, regression.Span);
            Matrix.Transpose(regression.Span, weights.Span);
            Dense.Multiply(steps.Span, weights.Span, scores.Span);
            Matrix.Transpose(scores.Span, turned.Span);
            moments.SetInverse(root.Span);
            Dense.Multiply(turned.Span, scores.Span, moments.Span, 1.0 / steps.Rows, add: true);

            // The loadings and variances that fit them best.
            Dense.Multiply(turned.Span, steps.Span, loadings.Span, 1.0 / steps.Rows);
            Dense.TryCholesky(moments.Span);
            Dense.SolveUpperTransposed(moments.Span, loadings.Span);
            Array.Clear(explained);
            for (int k = 0; k < factors; k++)
            {
                Elementwise.AddProduct(explained, 1, loadings.Row(k), loadings.Row(k));
            }

            Dense.SolveUpper(moments.Span, loadings.Span);
            for (int d = 0; d < categories && round >= EqualRounds; d++)
            {
                precisions[d] = 1 / Math.Max(leastVariances[d], 1 - explained[d]);
            }
        }

        var paths = new Matrix(levels.Rows, factors);
        Dense.Multiply(levels.Span, weights.Span, paths.Span, 0.5);
        return paths;
    }

    /// <summary>Where no series has two samples, the levels themselves stand in.</summary>
    private Matrix StepsOf(Schedule schedule)
    {
        int[] later = [.. schedule.Series.SelectMany(run => Enumerable.Range(run.FirstSample + 1, run.Samples - 1))];
        var differences = later.Length == 0 ? levels.Copy() : new Matrix(later.Length, levels.Columns);
        foreach ((int row, int t) in later.Index())
        {
            Elementwise.Combine(-1, levels.Row(t - 1), levels.Row(t), differences.Row(row));
        }

        return differences;
    }

    private void Standardise()
    {
        const double LeastShare = 0.02;
        const double MostShare = 0.9;
        double[] scales = [.. Enumerable.Repeat(1e-12, levels.Columns)];
        for (int row = 0; row < steps.Rows; row++)
        {
            Elementwise.AddProduct(scales, 1.0 / steps.Rows, steps.Row(row), steps.Row(row));
        }

        for (int d = 0; d < scales.Length; d++)
        {
            leastVariances[d] = Math.Clamp(leastVariances[d] / scales[d], LeastShare, MostShare);
        }

        Elementwise.InverseRoot(scales, scales);
        foreach (Matrix values in new[] { levels, steps })
        {
            for (int row = 0; row < values.Rows; row++)
            {
                Elementwise.Multiply(1, values.Row(row), scales, values.Row(row));
            }
        }
    }
}
