namespace Fenrir;

/// <summary>
/// Some states of a belief as a regression on others, category by category: y = a + B z + e, where e is independent of
/// all else.
/// </summary>
internal sealed class DependentStates
{
    /// <summary>A state that keeps less of its variance than this is a function of those before it.</summary>
    private const double Rounding = 1e-10;

    private readonly int[] given;

    /// <summary>Its mean is a, and its covariance that of e.</summary>
    private readonly StateBelief rest;

    private readonly Matrix slopes;

    /// <param name="joint">The belief.</param>
    /// <param name="given">The places of z in it.</param>
    /// <param name="dependent">The places of y.</param>
    /// <param name="scratch">It has room for the states of both.</param>
    public DependentStates(StateBelief joint, int[] given, int[] dependent, StateBelief scratch)
    {
        this.given = given;
        rest = new(dependent.Length, joint.Directions, joint.Width);
        slopes = new(dependent.Length * given.Length, joint.Width);
        WriteCovariances(joint, [.. given, .. dependent], scratch);
        Eliminate(scratch);
        for (int y = 0; y < rest.States; y++)
        {
            joint.Mean(dependent[y]).CopyTo(rest.Mean(y));
            for (int direction = 0; direction < rest.Directions; direction++)
            {
                joint.Weights(direction, dependent[y]).CopyTo(rest.Weights(direction, y));
            }

            SolveSlopes(y, scratch);
            TakeOutGiven(y, joint);
            for (int other = 0; other <= y; other++)
            {
                scratch.Own(given.Length + y, given.Length + other).CopyTo(rest.Own(other, y));
                rest.AddCommonCovariance(other, y, -1, rest.Own(other, y));
            }
        }

        rest.Mirror();
    }

    /// <summary>Writes y into a run of a belief's states, which follows all those that it holds.</summary>
    public void WriteTo(StateBelief joint, int first)
    {
        // The common normals are now to be those of e.
        joint.MakeErrorsOwn();
        for (int y = 0; y < rest.States; y++)
        {
            int place = first + y;
            rest.Mean(y).CopyTo(joint.Mean(place));
            for (int direction = 0; direction < rest.Directions; direction++)
            {
                rest.Weights(direction, y).CopyTo(joint.Weights(direction, place));
            }

            for (int z = 0; z < given.Length; z++)
            {
                Elementwise.AddProduct(joint.Mean(place), 1, Slope(y, z), joint.Mean(given[z]));
            }

            for (int other = 0; other <= place; other++)
            {
                Span<double> covariance = joint.Own(other, place);
                covariance.Clear();
                for (int z = 0; z < given.Length; z++)
                {
                    Elementwise.AddProduct(covariance, 1, Slope(y, z), joint.Own(given[z], other));
                }

                if (other >= first)
                {
                    Elementwise.AddScaled(covariance, 1, rest.Own(other - first, y));
                }

                covariance.CopyTo(joint.Own(place, other));
            }
        }
    }

    /// <summary>
    /// After some of z have moved on, puts their regression on the new z in place of their old values.
    /// </summary>
    /// <param name="moved">Their places within z.</param>
    /// <param name="earlier">That regression.</param>
    /// <param name="onMoved">Room for each state's slope on each of them.</param>
    [MethodImpl(Jit.Hot)]
    public void Substitute(int[] moved, DependentStates earlier, Matrix onMoved)
    {
        for (int row = 0; row < rest.States * moved.Length; row++)
        {
            Span<double> slope = Slope(row / moved.Length, moved[row % moved.Length]);
            slope.CopyTo(onMoved.Row(row));
            slope.Clear();
        }

        Span<double> shared = onMoved.Row(onMoved.Rows - 1);
        for (int y = 0; y < rest.States; y++)
        {
            for (int m = 0; m < moved.Length; m++)
            {
                Span<double> slope = onMoved.Row((y * moved.Length) + m);
                Elementwise.AddProduct(rest.Mean(y), 1, slope, earlier.rest.Mean(m));
                for (int z = 0; z < given.Length; z++)
                {
                    Elementwise.AddProduct(Slope(y, z), 1, slope, earlier.Slope(m, z));
                }

                // The residual is common to all series, but each takes it for its own. That keeps them independent.
                for (int n = 0; n < moved.Length; n++)
                {
                    earlier.rest.Own(m, n).CopyTo(shared);
                    earlier.rest.AddCommonCovariance(m, n, 1, shared);
                    Elementwise.Multiply(1, slope, shared, shared);
                    for (int other = y; other < rest.States; other++)
                    {
                        Elementwise.AddProduct(rest.Own(y, other), 1, shared, onMoved.Row((other * moved.Length) + n));
                    }
                }
            }
        }

        rest.Mirror();
    }

    /// <summary>Fills the lower triangle.</summary>
    private static void WriteCovariances(StateBelief joint, int[] places, StateBelief target)
    {
        for (int i = 0; i < places.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                joint.Own(places[i], places[j]).CopyTo(target.Own(i, j));
                joint.AddCommonCovariance(places[i], places[j], 1, target.Own(i, j));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private Span<double> Slope(int y, int z) => slopes.Row((y * given.Length) + z);

    /// <summary>
    /// Gaussian elimination of z. It leaves the covariance of e in y's part of the lower triangle, and the multipliers
    /// above the diagonal.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Eliminate(StateBelief square)
    {
        for (int z = 0; z < given.Length; z++)
        {
            Elementwise.Scale(Rounding, square.Own(z, z), square.Mean(z));
        }

        for (int z = 0; z < given.Length; z++)
        {
            Span<double> inverse = square.Own(z, z);
            Span<double> least = square.Mean(z);
            for (int d = 0; d < inverse.Length; d++)
            {
                inverse[d] = inverse[d] > Math.Abs(least[d]) ? 1 / inverse[d] : 0;
            }

            for (int row = z + 1; row < given.Length + rest.States; row++)
            {
                Span<double> multiplier = square.Own(z, row);
                Elementwise.Multiply(1, inverse, square.Own(row, z), multiplier);
                for (int column = z + 1; column <= row; column++)
                {
                    Elementwise.AddProduct(square.Own(row, column), -1, multiplier, square.Own(column, z));
                }
            }
        }
    }

    /// <summary>Back substitution.</summary>
    private void SolveSlopes(int y, StateBelief eliminated)
    {
        for (int z = given.Length - 1; z >= 0; z--)
        {
            eliminated.Own(z, given.Length + y).CopyTo(Slope(y, z));
            for (int later = z + 1; later < given.Length; later++)
            {
                Elementwise.AddProduct(Slope(y, z), -1, Slope(y, later), eliminated.Own(z, later));
            }
        }
    }

    /// <summary>Takes B z from a state's mean, and from its weights on the common normals.</summary>
    private void TakeOutGiven(int y, StateBelief joint)
    {
        for (int z = 0; z < given.Length; z++)
        {
            Elementwise.AddProduct(rest.Mean(y), -1, Slope(y, z), joint.Mean(given[z]));
            for (int direction = 0; direction < rest.Directions; direction++)
            {
                Elementwise.AddProduct(rest.Weights(direction, y), -1, Slope(y, z), joint.Weights(direction, given[z]));
            }
        }
    }
}
