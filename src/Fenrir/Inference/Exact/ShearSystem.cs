namespace Fenrir;

/// <summary>
/// The collapsed density along a shear, as a Hamiltonian system: docs/mathematics.md, "Shear". The paths of some axes I
/// gain the free part of a mixture of the others J, x_i += S_i (x_J g_i), which changes Σ's correlations without
/// disturbing what the counts pin. Given x_J this is a translation, so its Jacobian is 1. The position is g, whitened
/// by its approximate precision.
/// </summary>
internal sealed class ShearSystem : IHamiltonianSystem
{
    private readonly ChainState chain;
    private readonly Problem problem;
    private readonly SmootherMetric metric;
    private readonly Matrix shape;
    private readonly Matrix allPaths;
    private readonly Matrix sources;
    private readonly Matrix whitenedSources;
    private readonly Matrix[] precisionRoots;
    private readonly Matrix weights;
    private readonly Matrix targetDirections;
    private readonly Matrix targetColumns;
    private readonly Matrix changes;
    private readonly Matrix logits;
    private readonly Matrix logitGradient;
    private readonly int[] targetAxes;
    private readonly int[] sourceAxes;
    private int targetCount;
    private int sourceCount;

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
        sources = new Matrix(half, slots);
        whitenedSources = new Matrix(half, slots);
        precisionRoots = [.. Enumerable.Range(0, half).Select(_ => new Matrix(half, half))];
        weights = new Matrix(half, half);
        targetDirections = new Matrix(half, ratios);
        targetColumns = new Matrix(ratios, half);
        changes = new Matrix(half, slots);
        logits = problem.Striped.NewLogits();
        logitGradient = problem.Striped.NewLogits();
        targetAxes = new int[half];
        sourceAxes = new int[half];
    }

    /// <summary>Those of the mean Σ in warm-up.</summary>
    private Axes Axes { get; }

    /// <summary>|I| × |J|, which is the same either way round.</summary>
    public int Dimension => problem.Ratios / 2 * ((problem.Ratios + 1) / 2);

    /// <summary>
    /// Takes the axes of the mean Σ from a root of the mean Ξ_N, and returns the sites' h along them.
    /// </summary>
    public Matrix Align(Matrix scatterRoot, Sites sites)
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
        Axes.WriteShape(problem.Space.Model.Covariance, shape, shape.Copy());
    }

    /// <summary>
    /// Chooses I and J, and sets g = 0 at the chain's position. False if the precision of g has no root.
    /// </summary>
    public bool Prepare(ReadOnlySpan<int> moved, ReadOnlySpan<int> held)
    {
        targetCount = moved.Length;
        sourceCount = held.Length;
        moved.CopyTo(targetAxes);
        held.CopyTo(sourceAxes);
        Axes.Project(chain.Logits.Span, chain.Density.Whitener.Mean, allPaths);
        for (int j = 0; j < sourceCount; j++)
        {
            allPaths.Row(held[j]).CopyTo(sources.Row(j));
        }

        bool factored = true;
        for (int i = 0; i < targetCount; i++)
        {
            Axes.Directions.Row(moved[i]).CopyTo(targetDirections.Row(i));
            factored &= FactorPrecision(i);
        }

        Matrix.Transpose(targetDirections.RowRange(0, targetCount), targetColumns.Span);
        return factored;
    }

    /// <summary>Writes the chain's logits as sheared by a position. The target may be those logits.</summary>
    [MethodImpl(Jit.Hot)]
    public void Shear(ReadOnlySpan<double> position, Matrix target)
    {
        for (int i = 0; i < targetCount; i++)
        {
            Span<double> g = weights.Row(i)[..sourceCount];
            position.Slice(i * sourceCount, sourceCount).CopyTo(g);
            Dense.SolveUpper(PrecisionRoot(i), new MatrixSpan(g, sourceCount, 1));
        }

        Dense.Multiply(
            weights.Span.Block(0, 0, targetCount, sourceCount),
            sources.RowRange(0, sourceCount),
            changes.RowRange(0, targetCount)
        );
        for (int i = 0; i < targetCount; i++)
        {
            metric.KeepFreePart(targetAxes[i], changes.Row(i));
        }

        chain.Logits.Flat.CopyTo(target.Flat);
        MatrixSpan columns = targetColumns.Span.Block(0, 0, problem.Ratios, targetCount);
        Dense.Multiply(columns, changes.RowRange(0, targetCount), target.RowRange(0, problem.Ratios), add: true);
    }

    [MethodImpl(Jit.Hot)]
    public double Evaluate(Span<double> position, Span<double> gradient)
    {
        Shear(position, logits);
        double value = chain.Density.Evaluate(logits.Flat, logitGradient.Flat);

        // The transposes of the steps of Shear, in reverse.
        Dense.Multiply(
            targetDirections.RowRange(0, targetCount),
            logitGradient.RowRange(0, problem.Ratios),
            changes.RowRange(0, targetCount)
        );
        gradient.Clear();
        for (int i = 0; i < targetCount; i++)
        {
            metric.KeepFreePartTransposed(targetAxes[i], changes.Row(i));
            Span<double> own = gradient.Slice(i * sourceCount, sourceCount);
            for (int j = 0; j < sourceCount; j++)
            {
                own[j] = Elementwise.Dot(changes.Row(i), sources.Row(j));
            }

            Dense.SolveUpperTransposed(PrecisionRoot(i), new MatrixSpan(own, sourceCount, 1));
        }

        return value;
    }

    public void DrawMomentum(ref RandomSource random, Span<double> momentum)
    {
        momentum.Clear();
        Variates.Normal(ref random, momentum[..Dimension]);
    }

    public void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position) =>
        Elementwise.AddScaled(position, time, momentum);

    public double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch) =>
        0.5 * Elementwise.Dot(momentum, momentum);

    private MatrixSpan PrecisionRoot(int target) => precisionRoots[target].Span.Block(0, 0, sourceCount, sourceCount);

    /// <summary>
    /// What the counts say of g_i, x_J'(A + H_i⁻¹)⁻¹x_J, plus what the prior says, Ξ_JJ. The shear changes neither.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool FactorPrecision(int target)
    {
        MatrixSpan precision = PrecisionRoot(target);
        for (int j = 0; j < sourceCount; j++)
        {
            metric.WhitenRaised(targetAxes[target], sources.Row(j), whitenedSources.Row(j));
            for (int k = j; k < sourceCount; k++)
            {
                precision[j, k] = chain.Density.Scale * shape[sourceAxes[j], sourceAxes[k]];
            }
        }

        Dense.AddRowGram(whitenedSources.RowRange(0, sourceCount), precision);
        return Dense.TryCholesky(precision);
    }
}
