namespace Fenrir;

/// <summary>Checks of what users pass in. Each refusal names the value.</summary>
internal static class Require
{
    /// <summary>The relative error that a matrix written out as text may have.</summary>
    private const double Rounding = 1e-10;

    /// <summary>A pivot under this share of its variance is rounding, so the matrix is singular.</summary>
    private const double LeastPivot = 1e-13;

    /// <summary>Gives a variance of 0 a pivot.</summary>
    private const double Tiny = 1e-300;

    public static double Finite(double value, string name) =>
        That(double.IsFinite(value), value, name, "a finite number");

    public static double Positive(double value, string name) =>
        That(value > 0 && double.IsFinite(value), value, name, "a finite number above 0");

    public static int InRange(int value, int least, int most, string name) =>
        (int)That(
            value >= least && value <= most,
            value,
            name,
            $"from {Wording.Show(least, "N0")} to {Wording.Show(most, "N0")}"
        );

    public static int InRange(int value, int least, int most, Setting setting) =>
        (int)That(
            value >= least && value <= most,
            value,
            setting,
            $"from {Wording.Show(least, "N0")} to {Wording.Show(most, "N0")}"
        );

    public static double That(bool condition, double value, Setting setting, string wanted) =>
        condition ? value : throw new InputException(words => Refusal(words(setting), value, wanted));

    public static double That(bool condition, double value, string name, string wanted) =>
        condition ? value : throw new InputException(Refusal(name, value, wanted));

    /// <summary>A finite matrix of a given shape, copied row by row.</summary>
    public static double[] Matrix(double[,] matrix, int rows, int columns, string name)
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        if (matrix.GetLength(0) != rows || matrix.GetLength(1) != columns || matrix.Length == 0)
        {
            throw new InputException(
                $"{name} is {matrix.GetLength(0)} × {matrix.GetLength(1)}. "
                    + $"It must be {Math.Max(1, rows)} × {Math.Max(1, columns)}."
            );
        }

        double[] flat = new double[matrix.Length];
        for (int i = 0; i < flat.Length; i++)
        {
            flat[i] = matrix[i / columns, i % columns];
            if (!double.IsFinite(flat[i]))
            {
                Finite(flat[i], $"{name}[{i / columns}, {i % columns}]");
            }
        }

        return flat;
    }

    /// <summary>A symmetric matrix that is positive definite or, where allowed, semidefinite.</summary>
    public static double[] Covariance(double[,] matrix, int size, string name, bool maySingular)
    {
        double[] flat = Matrix(matrix, size, size, name);
        Symmetrise(new MatrixSpan(flat, size, size), name);

        // Only this test's copy is nudged, so that rounding cannot decide a singular case.
        var factor = new MatrixSpan(flat.ToArray(), size, size);
        for (int i = 0; i < size; i++)
        {
            factor[i, i] = maySingular ? (factor[i, i] * (1 + Rounding)) + Tiny : factor[i, i] * (1 - LeastPivot);
        }

        string fault = maySingular
            ? "semidefinite. Check its signs and that no correlation exceeds 1."
            : "definite. Look for a row that repeats or combines others, or add to its diagonal.";
        return Dense.TryCholesky(factor) ? flat : throw new InputException($"{name} is not positive {fault}");
    }

    private static void Symmetrise(MatrixSpan matrix, string name)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (Math.Abs(matrix[i, j] - matrix[j, i]) > Rounding * Math.Sqrt(Math.Abs(matrix[i, i] * matrix[j, j])))
                {
                    throw new InputException(
                        $"{name} is not symmetric: [{i}, {j}] and [{j}, {i}] differ. "
                            + "Give a covariance matrix, not its factor."
                    );
                }

                matrix[i, j] = (matrix[i, j] + matrix[j, i]) / 2;
                matrix[j, i] = matrix[i, j];
            }
        }
    }

    private static string Refusal(string name, double value, string wanted) =>
        $"{name} is {Wording.Show(value, "G15")}. It must be {wanted}.";
}
