namespace Fenrir;

/// <summary>Means over a window of warm-up, from which the next window's metric and moves are built.</summary>
internal sealed class WarmupWindow(Problem problem)
{
    private readonly Matrix scratch = problem.Striped.NewLogits();
    private readonly Matrix precisions = new(2, problem.Categories);
    private readonly Matrix parameters = new(1, problem.Space.Parameters.Count);
    private readonly bool tall = !problem.IsWide(problem.Striped.Slots);
    private readonly Matrix scatter = Square(problem);
    private readonly Matrix meanScatter = Square(problem);

    public int Length { get; private set; }

    public Matrix Logits { get; } = problem.Striped.NewLogits();

    /// <summary>h = n π.</summary>
    public Matrix Curvature { get; } = problem.Striped.NewLogits();

    /// <summary>E, if the problem is not wide.</summary>
    public Matrix Errors { get; } = new(problem.Ratios, problem.Striped.Slots);

    /// <summary>c.</summary>
    public Span<double> Precisions => precisions.Row(0);

    public Span<double> Parameters => parameters.Row(0);

    public void Observe(CollapsedDensity density, Matrix logits)
    {
        if (!double.IsFinite(density.Evaluate(logits.Flat, scratch.Flat)))
        {
            throw Breakdown.At("an iteration of warm-up");
        }

        Length++;
        density.PriorPrecisions(precisions.Row(1));
        density.ExpectedCounts(logits.Flat, scratch);
        Blend(Precisions, precisions.Row(1));
        Blend(Curvature.Flat, scratch.Flat);
        Blend(Parameters, density.Parameters);
        Blend(Logits.Flat, logits.Flat);
        if (tall)
        {
            density.LogPrior(logits.Flat);
            problem.Space.Model.Covariance.Write(density.Scale, scatter.Span);
            Dense.AddRowGram(density.Errors.Span, scatter.Span);
            scatter.Mirror();
            Blend(Errors.Flat, density.Errors.Flat);
            Blend(meanScatter.Flat, scatter.Flat);
        }
    }

    /// <summary>U, with U'U the mean of Ξ_N. Null for a wide problem, or a window too short to tell signal from noise.</summary>
    public Matrix? ScatterRoot()
    {
        meanScatter.Flat.CopyTo(scatter.Flat);
        return tall && Length >= 10 && Dense.TryCholesky(scatter.Span) ? scatter : null;
    }

    public void Restart() => Length = 0;

    private static Matrix Square(Problem problem) =>
        problem.IsWide(problem.Striped.Slots) ? new(0, 0) : new(problem.Ratios, problem.Ratios);

    private void Blend(Span<double> mean, ReadOnlySpan<double> value)
    {
        Elementwise.Scale(1 - (1.0 / Length), mean, mean);
        Elementwise.AddScaled(mean, 1.0 / Length, value);
    }
}
