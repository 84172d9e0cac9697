namespace Fenrir;

/// <summary>
/// A normal distribution of all categories' states. Each category has a covariance of its own between its states, and
/// all depend on a few common standard normals. Each row has a column for each category.
/// </summary>
internal sealed class StateBelief
{
    private readonly double[] numbers;

    public StateBelief(int states, int directions, int width)
    {
        States = states;
        Directions = directions;
        Width = width;
        numbers = new double[checked(states * (1 + states + Directions) * Width)];
    }

    /// <summary>Q.</summary>
    public int States { get; }

    /// <summary>The number of common normals.</summary>
    public int Directions { get; }

    /// <summary>The length of a row, which is padded with zeros.</summary>
    public int Width { get; }

    /// <summary>The means, the own covariances, and then each state's weight on each common normal.</summary>
    public MatrixSpan Rows => new(numbers, numbers.Length / Width, Width);

    /// <summary>All states' means in one run.</summary>
    public Span<double> Means => numbers.AsSpan(0, States * Width);

    /// <summary>A row for each common normal, laid out as the <see cref="Means"/> are.</summary>
    public MatrixSpan Common => new(numbers.AsSpan(States * (1 + States) * Width), Directions, States * Width);

    [MethodImpl(Jit.Inline)]
    public Span<double> Mean(int state) => Row(state);

    [MethodImpl(Jit.Inline)]
    public Span<double> Own(int first, int second) => Row((States * (1 + first)) + second);

    [MethodImpl(Jit.Inline)]
    public Span<double> Weights(int direction, int state) => Row((States * (1 + States + direction)) + state);

    public void CopyFrom(StateBelief other) => other.numbers.AsSpan().CopyTo(numbers);

    /// <summary>Makes one state equal to another.</summary>
    public void CopyState(int from, int to)
    {
        Mean(from).CopyTo(Mean(to));
        for (int direction = 0; direction < Directions; direction++)
        {
            Weights(direction, from).CopyTo(Weights(direction, to));
        }

        for (int other = 0; other < States; other++)
        {
            Own(from, other).CopyTo(Own(to, other));
            Own(from, other).CopyTo(Own(other, to));
        }

        Own(from, from).CopyTo(Own(to, to));
    }

    /// <summary>Makes a state 0 for certain.</summary>
    public void Clear(int state)
    {
        Mean(state).Clear();
        for (int direction = 0; direction < Directions; direction++)
        {
            Weights(direction, state).Clear();
        }

        for (int other = 0; other < States; other++)
        {
            Own(state, other).Clear();
            Own(other, state).Clear();
        }
    }

    /// <summary>Adds a multiple of the covariance that the common normals give two states of each category.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddCommonCovariance(int first, int second, double weight, Span<double> target)
    {
        for (int direction = 0; direction < Directions; direction++)
        {
            Elementwise.AddProduct(target, weight, Weights(direction, first), Weights(direction, second));
        }
    }

    /// <summary>Keeps each category's covariance, and makes the categories independent.</summary>
    public void MakeErrorsOwn()
    {
        for (int entry = 0; entry < States * States; entry++)
        {
            (int first, int second) = Math.DivRem(entry, States);
            AddCommonCovariance(first, second, 1, Own(first, second));
        }

        numbers.AsSpan(States * (1 + States) * Width).Clear();
    }

    /// <summary>
    /// No sample sees what all categories have alike, so over a long stream that would drift without limit.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void CentreMeans(int categories)
    {
        for (int state = 0; state < States; state++)
        {
            Span<double> mean = Mean(state);
            Span<double> padding = mean[categories..];
            padding.Clear();
            Elementwise.Shift(-Elementwise.Sum(mean) / categories, mean, mean);
            padding.Clear();
        }
    }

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
    private Span<double> Row(int row) => numbers.AsSpan(row * Width, Width);
}
