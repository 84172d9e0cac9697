namespace Fenrir;

/// <summary>
/// The collapsed density along a shear, as a Hamiltonian system: docs/mathematics.md, "The shear". The paths of some
/// axes I gain the free part of a mixture of the others J, x_i += S_i (x_J g_i), which changes Σ's correlations without
/// disturbing what the counts pin. Given x_J this is a translation, so its Jacobian is 1. I is called moved, and J
/// held. The position is U_i g_i for each i in turn, with U_i'U_i about the precision of g_i.
/// </summary>
internal sealed class ShearSystem : IHamiltonianSystem
{
    private readonly ChainState chain;
    private readonly Problem problem;
    private readonly SmootherMetric metric;
    private readonly Matrix shape;
    private readonly Matrix allPaths;
    private readonly Matrix heldPaths;
    private readonly Matrix whitenedHeld;
    private readonly Matrix[] precisionRoots;
    private readonly Matrix weights;
    private readonly Matrix movedDirections;
    private readonly Matrix movedColumns;
    private readonly Matrix changes;
    private readonly Matrix logits;
    private readonly Matrix logitGradient;
    private readonly int[] movedAxes;
    private readonly int[] heldAxes;
    private int movedCount;
    private int heldCount;

    public ShearSystem(ChainState chain)
    {
        this.chain = chain;
        problem = chain.Problem;
        int ratios = problem.Ratios;
        int slots = problem.Striped.Slots;
        int half = (ratios + 1) / 2;
        Axes = new Axes(ratios);
        metric = new SmootherMetric(problem, ratios);
        shape = new Matrix(ratios, ratios);
        allPaths = new Matrix(ratios, slots);
        heldPaths = new Matrix(half, slots);
        whitenedHeld = new Matrix(half, slots);
        precisionRoots = [.. Enumerable.Range(0, half).Select(_ => new Matrix(half, half))];
        weights = new Matrix(half, half);
        movedDirections = new Matrix(half, ratios);
        movedColumns = new Matrix(ratios, half);
        changes = new Matrix(half, slots);
        logits = problem.Striped.NewLogits();
        logitGradient = problem.Striped.NewLogits();
        movedAxes = new int[half];
        heldAxes = new int[half];
    }

    /// <summary>Those of the mean Σ in warm-up.</summary>
    private Axes Axes { get; }

    /// <summary>|I| × |J|, which is the same either way round.</summary>
    public int Dimension => problem.Ratios / 2 * ((problem.Ratios + 1) / 2);

    /// <summary>
    /// Takes the axes of Σ = Ξ_N / ν_N from a root of the mean Ξ_N, and returns the sites' h along them.
    /// </summary>
    public Matrix Align(Matrix scatterRoot, GaussianApproximation sites)
    {
        Matrix covarianceRoot = scatterRoot.Copy();
        Elementwise.Scale(1 / Math.Sqrt(problem.PosteriorDegreesOfFreedom), covarianceRoot.Flat, covarianceRoot.Flat);
        Axes.Align(covarianceRoot.Span, sites);
        var curvatures = new Matrix(problem.Ratios, problem.Striped.Slots);
        sites.WriteCurvatures(Axes, curvatures);
        return curvatures;
    }

    /// <summary>Must follow <see cref="Align"/> before the next shear.</summary>
    public void Rebuild(ReadOnlySpan<double> parameters, Matrix curvatures)
    {
        metric.Rebuild(parameters, curvatures, [.. Enumerable.Repeat(1.0, problem.Ratios)]);
        Axes.WriteShape(problem.Space.Model.Covariance, shape, scratch: shape.Copy());
    }

    /// <summary>
    /// Chooses I and J, and sets g = 0 at the chain's position. False if the precision of g has no root.
    /// </summary>
    public bool Prepare(ReadOnlySpan<int> moved, ReadOnlySpan<int> held)
    {
        movedCount = moved.Length;
        heldCount = held.Length;
        moved.CopyTo(movedAxes);
        held.CopyTo(heldAxes);
        Axes.Project(chain.Logits.Span, chain.Density.Whitener.Mean, allPaths);
        for (int j = 0; j < heldCount; j++)
        {
            allPaths.Row(held[j]).CopyTo(heldPaths.Row(j));
        }

        bool factored = true;
        for (int i = 0; i < movedCount; i++)
        {
            Axes.Directions.Row(moved[i]).CopyTo(movedDirections.Row(i));
            factored &= FactorPrecision(i);
        }

        Matrix.Transpose(movedDirections.RowRange(0, movedCount), movedColumns.Span);
        return factored;
    }

    /// <summary>Writes the chain's logits as sheared by a position. The result may be those logits.</summary>
    [MethodImpl(Jit.Hot)]
    public void Shear(ReadOnlySpan<double> position, Matrix sheared)
    {
        for (int i = 0; i < movedCount; i++)
        {
            Span<double> g = weights.Row(i)[..heldCount];
            position.Slice(i * heldCount, heldCount).CopyTo(g);
            Dense.SolveUpper(PrecisionRoot(i), new MatrixSpan(g, heldCount, 1));
        }

        Dense.Multiply(
            weights.Span.Block(0, 0, movedCount, heldCount),
            heldPaths.RowRange(0, heldCount),
            changes.RowRange(0, movedCount)
        );
        for (int i = 0; i < movedCount; i++)
        {
            metric.KeepFreePart(movedAxes[i], changes.Row(i));
        }

        chain.Logits.Flat.CopyTo(sheared.Flat);
        MatrixSpan columns = movedColumns.Span.Block(0, 0, problem.Ratios, movedCount);
        Dense.Multiply(columns, changes.RowRange(0, movedCount), sheared.RowRange(0, problem.Ratios), add: true);
    }

    [MethodImpl(Jit.Hot)]
    public double Evaluate(Span<double> position, Span<double> gradient)
    {
        Shear(position, logits);
        double value = chain.Density.Evaluate(logits.Flat, logitGradient.Flat);

        // The transposes of the steps of Shear, in reverse.
        Dense.Multiply(
            movedDirections.RowRange(0, movedCount),
            logitGradient.RowRange(0, problem.Ratios),
            changes.RowRange(0, movedCount)
        );
        gradient.Clear();
        for (int i = 0; i < movedCount; i++)
        {
            metric.KeepFreePartTransposed(movedAxes[i], changes.Row(i));
            Span<double> own = gradient.Slice(i * heldCount, heldCount);
            for (int j = 0; j < heldCount; j++)
            {
                own[j] = Elementwise.Dot(changes.Row(i), heldPaths.Row(j));
            }

            Dense.SolveUpperTransposed(PrecisionRoot(i), new MatrixSpan(own, heldCount, 1));
        }

        return value;
    }

    public void DrawMomentum(ref RandomSource random, Span<double> momentum)
    {
        // The row is padded past Dimension, and the padding must not move.
        momentum.Clear();
        Variates.Normal(ref random, momentum[..Dimension]);
    }

    public void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position) =>
        Elementwise.AddScaled(position, time, momentum);

    public double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch) =>
        0.5 * Elementwise.Dot(momentum, momentum);

    private MatrixSpan PrecisionRoot(int i) => precisionRoots[i].Span.Block(0, 0, heldCount, heldCount);

    /// <summary>
    /// What the counts say of g_i, x_J'(A + H_i⁻¹)⁻¹x_J, plus what the prior says, Ξ_JJ. The shear changes neither.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool FactorPrecision(int i)
    {
        MatrixSpan precision = PrecisionRoot(i);
        for (int j = 0; j < heldCount; j++)
        {
            metric.WhitenRaised(movedAxes[i], heldPaths.Row(j), whitenedHeld.Row(j));
            for (int k = j; k < heldCount; k++)
            {
                precision[j, k] = chain.Density.Scale * shape[heldAxes[j], heldAxes[k]];
            }
        }

        Dense.AddRowGram(whitenedHeld.RowRange(0, heldCount), precision);
        return Dense.TryCholesky(precision);
    }
}
