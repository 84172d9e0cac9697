namespace Fenrir;

/// <summary>Finds the columns of a matrix that are combinations of others.</summary>
internal static class LinearDependence
{
    /// <summary>A column is a combination if the others leave less than this share of its squared length.</summary>
    private const double Rounding = 1e-11;

    /// <summary>A smaller coefficient, for columns of length 1, is rounding too.</summary>
    private const double LeastCoefficient = 1e-6;

    /// <summary>
    /// The sets of columns that some combination takes to zero, by Gauss-Jordan elimination. The coefficient of a
    /// column can be estimated if it is in none of them.
    /// </summary>
    /// <param name="gram">X'X, which is overwritten.</param>
    public static List<int[]> Among(Matrix gram)
    {
        double[] lengths = [.. Enumerable.Range(0, gram.Rows).Select(column => Math.Sqrt(gram[column, column]))];
        List<int> pivots = [];
        List<int[]> sets = [];
        for (int column = 0; column < gram.Rows; column++)
        {
            if (gram[column, column] <= Rounding * lengths[column] * lengths[column])
            {
                bool TakesPart(int pivot) =>
                    Math.Abs(gram[pivot, column]) * lengths[pivot] > LeastCoefficient * lengths[column];
                sets.Add([.. pivots.Where(TakesPart), column]);
                continue;
            }

            Elementwise.Scale(1 / gram[column, column], gram.Row(column), gram.Row(column));
            for (int row = 0; row < gram.Rows; row++)
            {
                if (row != column && gram[row, column] != 0)
                {
                    Elementwise.AddScaled(gram.Row(row), -gram[row, column], gram.Row(column));
                }
            }

            pivots.Add(column);
        }

        return sets;
    }
}
