namespace Fenrir;

/// <summary>
/// Forms the Σ that goes with each draw of the states, by replaying that draw's stream. One thread's workspace.
/// </summary>
internal sealed class CovarianceFormer : ICovarianceFormer
{
    private readonly FitRecord fit;
    private readonly Coordinates coordinates;
    private readonly int[] kept;
    private readonly Matrix result;
    private readonly Matrix logitColumns;

    // Empty unless the fit is wide.
    private readonly Matrix shape;
    private readonly Matrix root;
    private readonly Matrix bartlett;

    /// <summary>
    /// Whether a wide fit can draw the kept coordinates alone, which needs them to be linearly independent.
    /// </summary>
    private readonly bool marginal;

    public CovarianceFormer(FitRecord fit, Schedule schedule, Coordinates coordinates, int[] kept)
    {
        this.fit = fit;
        this.coordinates = coordinates;
        this.kept = kept;
        Replay = new DrawReplay(fit, schedule);
        result = new Matrix(kept.Length, kept.Length);

        int ratios = fit.Problem.Ratios;
        bool wide = Noise is MatrixTNoise;
        marginal = wide && kept.Length <= ratios;
        int mostRows = marginal ? Math.Max(fit.Problem.Samples, Noise.Rows.Rows) : ratios;
        logitColumns = new Matrix(ratios + DrawSource.SpareRows, mostRows);

        int wideSize = marginal ? kept.Length : ratios;
        int size = wide ? wideSize : 0;
        shape = new Matrix(size, size);
        root = new Matrix(size, size);
        bartlett = new Matrix(size, size);
        if (marginal)
        {
            WriteMarginalShape();
        }
        else
        {
            fit.Problem.Space.Model.Covariance.Write(1, shape.Span);
        }
    }

    public DrawReplay Replay { get; }

    IReplay ICovarianceFormer.Replay => Replay;

    private NoiseSource Noise => Replay.Uncollapser.Noise;

    /// <summary>Σ, on and above its diagonal.</summary>
    public Matrix Form(int draw)
    {
        RandomSource random = fit.DrawSource(draw, StreamPurpose.States);
        double scale = fit.Problem.Space.Parameters.ScaleIn(fit.ParametersOf(draw));
        Replay.Filter(draw);
        Matrix errors = Replay.Uncollapser.Values;
        result.Flat.Clear();
        if (Noise is CovarianceNoise tall)
        {
            tall.DrawRoot(ref random, errors, scale);
            AddScatter(tall.Root.Span, result, toKept: true);
        }
        else
        {
            Noise.Draw(ref random, errors, scale);
            DrawRootGivenNoise(ref random, errors, scale);
            AddScatter(root.Span, result, toKept: !marginal);
        }

        return result;
    }

    /// <summary>The same, where <see cref="Replay"/> has just drawn that draw's states and may have a root.</summary>
    public Matrix FormAfterStates(int draw)
    {
        if (Noise is not CovarianceNoise tall)
        {
            return Form(draw);
        }

        result.Flat.Clear();
        AddScatter(tall.Root.Span, result, toKept: true);
        return result;
    }

    /// <summary>
    /// The states of a wide fit were drawn without Σ. Given their noise X, it is InverseWishart(Ξ + E'E + X'X, ν_N +
    /// rows).
    /// </summary>
    private void DrawRootGivenNoise(ref RandomSource random, Matrix errors, double scale)
    {
        Elementwise.Scale(scale, shape.Flat, root.Flat);
        AddScatter(errors.Span, root, toKept: marginal);
        AddScatter(Noise.Rows.Span, root, toKept: marginal);
        if (!Dense.TryCholesky(root.Span))
        {
            throw Breakdown.At("a draw of the covariance");
        }

        // A margin of an inverse Wishart loses a degree of freedom for each coordinate left out.
        double freedom = fit.Problem.PosteriorDegreesOfFreedom + Noise.Rows.Rows - fit.Problem.Ratios + root.Rows;
        Variates.InverseWishartRoot(ref random, freedom, root.Span, bartlett.Span);
    }

    /// <summary>The shape of Ξ in the kept coordinates, from its symmetric root a band at a time.</summary>
    private void WriteMarginalShape()
    {
        int ratios = fit.Problem.Ratios;
        var band = new Matrix(logitColumns.Columns, ratios);
        for (int first = 0; first < ratios; first += band.Rows)
        {
            int rows = Math.Min(band.Rows, ratios - first);
            band.Flat.Fill(fit.Problem.Space.Model.Covariance.OnesWeight(ratios, 0.5));
            for (int i = 0; i < rows; i++)
            {
                band[i, first + i] += 1;
            }

            AddScatter(band.RowRange(0, rows), shape, toKept: true);
        }
    }

    /// <summary>
    /// Adds Y'Y, where Y is some rows as they are, or rows of log-ratios taken to the kept coordinates.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void AddScatter(MatrixSpan rows, Matrix target, bool toKept)
    {
        if (!toKept)
        {
            Dense.AddColumnGram(rows, target.Span);
            return;
        }

        int categories = fit.Problem.Categories;
        MatrixSpan logits = logitColumns.Span.Block(0, 0, categories, rows.Rows);
        Matrix.Transpose(rows, logits);
        logits.Row(categories - 1).Clear();
        coordinates.Apply(
            fit.Problem.Space.Categories,
            logits,
            logitColumns.Flat[(categories * logitColumns.Stride)..]
        );
        for (int i = 0; i < kept.Length; i++)
        {
            logits.Row(kept[i]).CopyTo(logits.Row(i));
        }

        Dense.AddRowGram(logits.Block(0, 0, kept.Length, rows.Rows), target.Span);
    }
}
