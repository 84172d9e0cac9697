namespace Fenrir;

/// <summary>
/// Puts many directions of error into a <see cref="StateBelief"/>. What the factors can see of them stays common, and
/// the rest goes into each category's own covariance. One thread's workspace.
/// </summary>
internal sealed class CommonErrors
{
    private readonly TrackedFactors model;
    private readonly Matrix kept;
    private readonly Matrix rows;

    public CommonErrors(TrackedFactors model, int states, int directions)
    {
        this.model = model;
        Directions = new(directions, states * model.Width);
        kept = new(model.Directions, directions);
        rows = new(3, model.Width);
    }

    /// <summary>The caller's errors: a row for each independent standard normal, with all states in a run.</summary>
    public Matrix Directions { get; }

    /// <summary>The caller's guess at each category's variance of its signal.</summary>
    public Span<double> SignalVariances => rows.Row(0);

    private Span<double> Shares => rows.Row(1);

    private Span<double> Sum => rows.Row(2);

    [MethodImpl(Jit.Inline)]
    public Span<double> Of(int direction, int state) =>
        Directions.Row(direction).Slice(state * model.Width, model.Width);

    /// <summary>Replaces a belief's common part, and adds to its own covariances.</summary>
    /// <param name="belief">The belief.</param>
    /// <param name="places">Where the model's states lie in it.</param>
    [MethodImpl(Jit.Hot)]
    public void AddTo(StateBelief belief, int[] places)
    {
        Centre(belief.States);
        if (model.Anchor is { } anchor)
        {
            ChooseKept(places[anchor]);
            Dense.Multiply(kept.Span, Directions.Span, belief.Common);
        }

        // A category's own error is partly in the mean that was taken out, and this puts that part back.
        foreach (ref double share in Shares)
        {
            share = 1 / Math.Max(1e-6, 1 - share);
        }

        for (int i = 0; i < belief.States; i++)
        {
            for (int j = i; j < belief.States; j++)
            {
                Sum.Clear();
                for (int direction = 0; direction < Directions.Rows; direction++)
                {
                    Elementwise.AddProduct(Sum, 1, Of(direction, i), Of(direction, j));
                }

                belief.AddCommonCovariance(i, j, -1, Sum);

                Elementwise.AddProduct(belief.Own(i, j), 1, Sum, Shares);
            }
        }

        belief.Mirror();
    }

    /// <summary>
    /// An error that all categories have alike changes no share, and must not become each one's own. The best known
    /// categories say how large it is.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Centre(int states)
    {
        Span<double> shares = Shares[..model.Categories];
        Shares.Clear();
        Elementwise.Combine(1, SignalVariances[..shares.Length], model.Noise[..shares.Length], shares);
        Elementwise.Reciprocal(1, shares, shares);
        Elementwise.Scale(1 / Elementwise.Sum(shares), shares, shares);
        for (int direction = 0; direction < Directions.Rows; direction++)
        {
            for (int state = 0; state < states; state++)
            {
                // The padding must stay 0, since no count would ever take back a variance there.
                Span<double> errors = Of(direction, state);
                Elementwise.Shift(-Elementwise.Dot(Shares, errors), errors, errors);
                errors[shares.Length..].Clear();
            }
        }
    }

    /// <summary>An orthonormal basis of the combinations that move a state's projection on the loadings.</summary>
    [MethodImpl(Jit.Hot)]
    private void ChooseKept(int state)
    {
        for (int factor = 0; factor < model.Factors; factor++)
        {
            Elementwise.Multiply(1, Shares, model.Loadings(factor), Sum);
            for (int direction = 0; direction < Directions.Rows; direction++)
            {
                kept[factor, direction] = Elementwise.Dot(Sum, Of(direction, state));
            }
        }

        RowProducts.Orthonormalise(kept.Padded);
    }
}
