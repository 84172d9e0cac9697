namespace Fenrir;

/// <summary>
/// A normal distribution of all categories' states. Each category has a covariance of its own between its states, and
/// all depend on a few common standard normals. Each row has a column for each category.
/// </summary>
internal sealed class StateBelief
{
    private readonly double[] numbers;
    private readonly int width;

    public StateBelief(TrackedFactors model, int states)
    {
        States = states;
        Directions = model.Directions;
        width = model.Width;
        numbers = new double[checked(states * (1 + states + Directions) * width)];
    }

    /// <summary>Q.</summary>
    public int States { get; }

    /// <summary>The number of common normals.</summary>
    public int Directions { get; }

    /// <summary>The means, the own covariances, and then each state's weight on each common normal.</summary>
    public MatrixSpan Rows => new(numbers, numbers.Length / width, width);

    /// <summary>All states' means in one run.</summary>
    public Span<double> Means => numbers.AsSpan(0, States * width);

    /// <summary>A row for each common normal, laid out as the <see cref="Means"/> are.</summary>
    public MatrixSpan Common => new(numbers.AsSpan(States * (1 + States) * width), Directions, States * width);

    [MethodImpl(Jit.Inline)]
    public Span<double> Mean(int state) => Row(state);

    [MethodImpl(Jit.Inline)]
    public Span<double> Own(int first, int second) => Row((States * (1 + first)) + second);

    [MethodImpl(Jit.Inline)]
    public Span<double> Weights(int direction, int state) => Row((States * (1 + States + direction)) + state);

    public void CopyFrom(StateBelief other) => other.numbers.AsSpan().CopyTo(numbers);

    /// <summary>Fills the own covariances below the diagonal from those above.</summary>
    [MethodImpl(Jit.Hot)]
    public void Mirror()
    {
        for (int i = 1; i < States; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Own(j, i).CopyTo(Own(i, j));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private Span<double> Row(int row) => numbers.AsSpan(row * width, width);
}
