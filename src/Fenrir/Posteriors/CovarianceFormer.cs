namespace Fenrir;

/// <summary>Forms the Σ that goes with each draw of the states, by replaying that draw's stream. One thread's workspace.</summary>
internal sealed class CovarianceFormer
{
    private readonly FitRecord fit;
    private readonly Coordinates coordinates;
    private readonly int[] kept;
    private readonly DrawReplay replay;
    private readonly Uncollapser uncollapser;
    private readonly Matrix result;
    private readonly Matrix columns;
    private readonly Matrix? shape;
    private readonly Matrix? root;
    private readonly Matrix? bartlett;

    /// <summary>Whether a wide fit can draw the kept coordinates alone, which needs them to be linearly independent.</summary>
    private readonly bool marginal;

    public CovarianceFormer(FitRecord fit, Schedule schedule, Coordinates coordinates, int[] kept)
    {
        this.fit = fit;
        this.coordinates = coordinates;
        this.kept = kept;
        replay = new DrawReplay(fit, schedule);
        uncollapser = replay.Uncollapser;
        result = new Matrix(kept.Length, kept.Length);
        int ratios = fit.Problem.Ratios;
        bool wide = uncollapser.Noise is WideNoise;
        marginal = wide && kept.Length <= ratios;
        columns = new Matrix(
            ratios + 3,
            marginal ? Math.Max(fit.Problem.Samples, uncollapser.Noise.Rows.Rows) : ratios
        );
        if (wide)
        {
            int size = marginal ? kept.Length : ratios;
            shape = new Matrix(size, size);
            root = new Matrix(size, size);
            bartlett = new Matrix(size, size);
            WriteShape(shape);
        }
    }

    /// <summary>Σ, on and above its diagonal.</summary>
    public Matrix Form(int draw)
    {
        RandomSource random = fit.DrawSource(draw, StreamPurpose.States);
        Span<double> parameters = fit.ParametersOf(draw);
        replay.Filter(draw);
        result.Flat.Clear();
        if (uncollapser.Noise is TallNoise tall)
        {
            tall.DrawRoot(ref random, uncollapser.Values, fit.Problem.Space.Parameters.ScaleIn(parameters));
            AddScatter(tall.Root.Span, result);
            return result;
        }

        // The states of a wide fit were drawn without Σ. Given their noise X, it is InverseWishart(Ξ + E'E + X'X, ν_N + rows).
        uncollapser.Noise.Draw(ref random, uncollapser.Values, fit.Problem.Space.Parameters.ScaleIn(parameters));
        Elementwise.Scale(fit.Problem.Space.Parameters.ScaleIn(parameters), shape!.Flat, root!.Flat);
        foreach (Matrix rows in (ReadOnlySpan<Matrix>)[uncollapser.Values, uncollapser.Noise.Rows])
        {
            if (marginal)
            {
                AddScatter(rows.Span, root);
            }
            else
            {
                Dense.AddColumnGram(rows.Span, root.Span);
            }
        }

        if (!Dense.TryCholesky(root.Span))
        {
            throw Breakdown.At("a draw of the covariance");
        }

        Variates.InverseWishartRoot(
            ref random,
            fit.Problem.PosteriorDegreesOfFreedom + uncollapser.Noise.Rows.Rows - fit.Problem.Ratios + root.Rows,
            root.Span,
            bartlett!.Span
        );
        if (marginal)
        {
            Dense.AddColumnGram(root.Span, result.Span);
        }
        else
        {
            AddScatter(root.Span, result);
        }

        return result;
    }

    /// <summary>The shape of Ξ: in the kept coordinates if those are drawn alone, from its symmetric root a band at a time.</summary>
    private void WriteShape(Matrix target)
    {
        CovariancePrior prior = fit.Problem.Space.Model.Covariance;
        int ratios = fit.Problem.Ratios;
        if (!marginal)
        {
            prior.Write(1, target.Span);
            return;
        }

        var band = new Matrix(columns.Columns, ratios);
        for (int first = 0; first < ratios; first += band.Rows)
        {
            int rows = Math.Min(band.Rows, ratios - first);
            band.Flat.Fill(prior.OnesWeight(ratios, 0.5));
            for (int i = 0; i < rows; i++)
            {
                band[i, first + i] += 1;
            }

            AddScatter(band.Span.Block(0, 0, rows, ratios), target);
        }
    }

    /// <summary>Adds Y'Y, where Y is rows of log-ratios taken to the kept coordinates.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddScatter(MatrixSpan rows, Matrix target)
    {
        int ratios = rows.Columns;
        MatrixSpan logits = columns.Span.Block(0, 0, ratios + 1, rows.Rows);
        Matrix.Transpose(rows, logits);
        logits.Row(ratios).Clear();
        coordinates.Apply(fit.Problem.Space.Categories, logits, columns.Flat[((ratios + 1) * columns.Stride)..]);
        for (int i = 0; i < kept.Length; i++)
        {
            logits.Row(kept[i]).CopyTo(logits.Row(i));
        }

        Dense.AddRowGram(logits.Block(0, 0, kept.Length, rows.Rows), target.Span);
    }
}
