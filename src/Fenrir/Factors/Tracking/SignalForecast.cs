namespace Fenrir;

/// <summary>
/// A belief carried to a sample's time, and what it says of that sample's log rates. The step that κ scales, and the
/// factors' shocks, are kept apart until the sample has been seen. One thread's workspace.
/// </summary>
internal sealed class SignalForecast
{
    private readonly Matrix rows;
    private readonly Matrix withSignal;
    private readonly StateBelief halfTurned;

    public SignalForecast(TrackedFactors model, int states)
    {
        Model = model;
        Motion = new(model, states);
        Ahead = model.NewBelief(states);
        halfTurned = model.NewBelief(states);
        rows = new(4, model.Width);
        withSignal = new(states, model.Width);
        FactorShocks = new(states, states);
        Latents = new(1 + Ahead.Directions + model.Factors, model.Width);
        Latents.Row(0)[..model.Categories].Fill(1);
        for (int factor = 0; factor < model.Factors; factor++)
        {
            model.Loadings(factor).CopyTo(Latents.Row(FirstFactor + factor));
        }
    }

    public TrackedFactors Model { get; }

    /// <summary>The caller sets it before <see cref="Carry"/>.</summary>
    public StateMotion Motion { get; }

    public StateBelief Ahead { get; }

    /// <summary>
    /// A row for each number that all cells share, with their weights on it: the offset, the belief's common normals,
    /// and the factors' shocks and noise together.
    /// </summary>
    public Matrix Latents { get; }

    public int FirstFactor => 1 + Ahead.Directions;

    /// <summary>The covariance of a factor's shocks, but for those that κ scales.</summary>
    public Matrix FactorShocks { get; }

    /// <summary>F′m.</summary>
    public Span<double> Signal => rows.Row(0);

    /// <summary>F′P F.</summary>
    public Span<double> OwnVariances => rows.Row(1);

    /// <summary>The variance of the level's step where κ is 1.</summary>
    public Span<double> StepVariances => rows.Row(2);

    /// <summary>Each category's variance beyond the model's. The caller sets it.</summary>
    public Span<double> Slack => rows.Row(3);

    /// <summary>That of a factor's step where κ is 1.</summary>
    public double FactorStep { get; private set; }

    /// <summary>What a factor's other shocks add to its signal's variance.</summary>
    public double FactorDrift { get; private set; }

    /// <summary>One row of P F.</summary>
    public Span<double> WithSignal(int state) => withSignal.Row(state);

    [MethodImpl(Jit.Hot)]
    public void Carry(StateBelief belief)
    {
        Ahead.CopyFrom(belief);
        if (Motion.Turns.Count > 0)
        {
            Turn(belief);
        }

        FactorShocks.Flat.Clear();
        FactorDrift = 0;
        foreach ((int variance, int row, int column, double value) in Motion.Shocks)
        {
            Elementwise.AddScaled(Ahead.Own(row, column), value, Model.Variances(variance));
            FactorShocks[row, column] += value * Model.FactorVariances[variance];
            FactorDrift += Motion.F[row] * Motion.F[column] * value * Model.FactorVariances[variance];
        }

        if (Model.Jumping >= 0)
        {
            Elementwise.Scale(Motion.Gap, Model.Variances(Model.Jumping), StepVariances);
            FactorStep = Motion.Gap * Model.FactorVariances[Model.Jumping];
        }

        Read();
    }

    /// <summary>Takes a jump that was in doubt for real.</summary>
    public void Apply(PendingJump jump)
    {
        Elementwise.AddScaled(Ahead.Mean(Motion.Level), 1, jump.Shifts);
        Elementwise.AddScaled(Ahead.Own(Motion.Level, Motion.Level), 1, jump.Variances);
        Read();
    }

    /// <summary>m ← G m, and so for the rest.</summary>
    [MethodImpl(Jit.Hot)]
    private void Turn(StateBelief before)
    {
        foreach ((int row, int column, double value) in Motion.Turns)
        {
            Elementwise.AddScaled(Ahead.Mean(row), value, before.Mean(column));
            for (int direction = 0; direction < Ahead.Directions; direction++)
            {
                Elementwise.AddScaled(Ahead.Weights(direction, row), value, before.Weights(direction, column));
            }

            for (int state = 0; state < Ahead.States; state++)
            {
                Elementwise.AddScaled(Ahead.Own(row, state), value, before.Own(column, state));
            }
        }

        halfTurned.CopyFrom(Ahead);
        foreach ((int row, int column, double value) in Motion.Turns)
        {
            for (int state = 0; state < Ahead.States; state++)
            {
                Elementwise.AddScaled(Ahead.Own(state, row), value, halfTurned.Own(state, column));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Read()
    {
        rows.RowRange(0, 2).Data[..(2 * Model.Width)].Clear();
        Latents.Flat[Model.Width..(FirstFactor * Model.Width)].Clear();
        withSignal.Flat.Clear();
        double[] f = Motion.F;
        for (int state = 0; state < f.Length; state++)
        {
            if (f[state] == 0)
            {
                continue;
            }

            Elementwise.AddScaled(Signal, f[state], Ahead.Mean(state));
            for (int direction = 0; direction < Ahead.Directions; direction++)
            {
                Elementwise.AddScaled(Latents.Row(1 + direction), f[state], Ahead.Weights(direction, state));
            }

            for (int other = 0; other < f.Length; other++)
            {
                Elementwise.AddScaled(WithSignal(other), f[state], Ahead.Own(other, state));
            }
        }

        for (int state = 0; state < f.Length; state++)
        {
            Elementwise.AddScaled(OwnVariances, f[state], WithSignal(state));
        }

        if (!double.IsFinite(Elementwise.Sum(Signal) + Elementwise.Sum(OwnVariances) + FactorStep))
        {
            throw Breakdown.At("the tracker's forecast");
        }
    }
}
