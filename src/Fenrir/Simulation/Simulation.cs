namespace Fenrir;

/// <summary>Simulated counts, with the truth behind them.</summary>
public sealed class Simulation
{
    private readonly StateSpace space;

    /// <summary>R, with R'R = Σ. It is made only if it is asked for.</summary>
    private readonly Func<Matrix> root;
    private readonly Matrix states;

    /// <param name="space">The model.</param>
    /// <param name="rows">The counts.</param>
    /// <param name="parameters">Those that were drawn.</param>
    /// <param name="root">Makes the root of Σ.</param>
    /// <param name="states">The engine's Q rows for each row of the counts.</param>
    internal Simulation(StateSpace space, List<CountRow> rows, double[] parameters, Func<Matrix> root, Matrix states)
    {
        for (int t = 0; t < rows.Count; t++)
        {
            space.Readout.Apply(states.RowRange(t * space.States, space.States));
        }

        this.space = space;
        Rows = rows;
        this.root = root;
        this.states = states;
        Parameters = space
            .Parameters.Names.Zip(parameters)
            .ToImmutableSortedDictionary(pair => pair.First, pair => pair.Second, StringComparer.Ordinal);
    }

    /// <summary>The counts.</summary>
    public CountTable Counts => field ??= CountTable.FromRows(space.Categories, Rows);

    /// <summary>Its rows, without the cost of a table.</summary>
    internal IReadOnlyList<CountRow> Rows { get; }

    /// <summary>The true value of each parameter.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>The names that <see cref="States"/> takes.</summary>
    public ImmutableArray<string> StateNames => space.Readout.Names;

    /// <summary>One true state, with a row for each row of the counts. The coordinates are CLR by default.</summary>
    public double[,] States(string name, Coordinates? coordinates = null)
    {
        int state = space.Readout.PlaceOf(name);
        var rowsOfState = new MatrixSpan(
            states.Flat[(state * states.Stride)..],
            Counts.Rows.Length,
            space.Ratios,
            space.States * states.Stride
        );
        return Matrix.ToTransposedArray(Transform(rowsOfState, coordinates));
    }

    /// <summary>The true Σ. The coordinates are CLR by default.</summary>
    public double[,] Covariance(Coordinates? coordinates = null)
    {
        MatrixSpan columns = Transform(root().Span, coordinates);
        var covariance = new Matrix(columns.Rows, columns.Rows);
        Dense.AddRowGram(columns, covariance.Span);
        covariance.Mirror();
        return Matrix.ToArray(covariance.Span);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        IEnumerable<string> values = Parameters.Select(pair => $"{pair.Key} = {Wording.Show(pair.Value, "G4")}");
        return $"{Counts}; {string.Join(", ", values)}";
    }

    /// <summary>Takes rows of log-ratios to columns in other coordinates.</summary>
    private MatrixSpan Transform(MatrixSpan rows, Coordinates? coordinates)
    {
        coordinates ??= Coordinates.Clr;
        var columns = new Matrix(space.Categories.Length, rows.Rows);
        Matrix.Transpose(rows, columns.Span);
        coordinates.Apply(space.Categories, columns.Span, new double[2 * rows.Rows]);
        return columns.Span.Block(0, 0, coordinates.NamesFor(space.Categories).Length, rows.Rows);
    }
}
