namespace Fenrir;

/// <summary>Forms each draw's Σ in some coordinates. One thread's workspace.</summary>
internal sealed class FactorCovariance : ICovarianceFormer
{
    /// <summary>The categories whose weights are found at a time.</summary>
    private const int Band = 256;

    private readonly FitRecord fit;
    private readonly FactorPlan plan;
    private readonly Lazy<IReplay> replay;
    private readonly FactorDraw current;

    /// <summary>For each kept coordinate, the weight of each category's logit.</summary>
    private readonly Matrix weights;

    /// <summary>R', with R'R = Σ: a column for each category's own noise, and then one for each factor.</summary>
    private readonly Matrix root;
    private readonly Matrix result;

    public FactorCovariance(FitRecord fit, FactorPlan plan, Schedule schedule, Coordinates coordinates, int[] kept)
    {
        this.fit = fit;
        this.plan = plan;
        replay = new(() => fit.Engine.NewReplay(fit, schedule));
        current = new(plan);
        int categories = plan.Categories;
        weights = new(kept.Length, categories);
        root = new(kept.Length, categories + plan.Factors);
        result = new(kept.Length, kept.Length);
        var units = new Matrix(categories, Math.Min(Band, categories));
        for (int first = 0; first < categories; first += Band)
        {
            int count = Math.Min(Band, categories - first);
            units.Flat.Clear();
            for (int i = 0; i < count; i++)
            {
                units[first + i, i] = 1;
            }

            coordinates.Apply(plan.Design.Space.Categories, units.Span, new double[2 * units.Columns]);
            for (int row = 0; row < kept.Length; row++)
            {
                units.Row(kept[row])[..count].CopyTo(weights.Row(row)[first..]);
            }
        }
    }

    public IReplay Replay => replay.Value;

    public Matrix Form(int draw)
    {
        using (DrawLease kept = fit.Kept.Stored(fit).Read(draw))
        {
            current.ReadParameters(kept.Values);
        }

        double[] sds = NoiseCovariance.OwnSds(plan, current);
        double factorSd = NoiseCovariance.FactorSd(plan, current);
        for (int row = 0; row < weights.Rows; row++)
        {
            Elementwise.Multiply(1, weights.Row(row), sds, root.Row(row)[..sds.Length]);
            for (int factor = 0; factor < plan.Factors; factor++)
            {
                root[row, sds.Length + factor] =
                    factorSd * Elementwise.Dot(weights.Row(row), NoiseCovariance.LoadingsOf(plan, current, factor));
            }
        }

        result.Flat.Clear();
        Dense.AddRowGram(root.Span, result.Span);
        return result;
    }

    public Matrix FormAfterStates(int draw) => Form(draw);
}
