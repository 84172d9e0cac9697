namespace Fenrir;

/// <summary>
/// Generalised least squares of one category's log-odds on some columns, each with a value for each sample.
/// </summary>
internal sealed class OddsRegression
{
    /// <summary>
    /// As evidence, an error counts for no more than so many sd, so that one wild sample makes no pattern.
    /// </summary>
    private const double Reach = 4;

    /// <summary>Lets a column be 0, or repeat others.</summary>
    private const double Ridge = 1e-9;

    private readonly OddsPath path;
    private readonly double[][] columns;
    private readonly Matrix whitened;
    private readonly Matrix root;

    /// <summary>What each column explains of the errors' sum of squares, beyond the columns before it.</summary>
    private readonly double[] explained;
    private readonly double squares;

    public OddsRegression(OddsPath path, double[][] columns)
    {
        this.path = path;
        this.columns = columns;
        double[] errors = Array.ConvertAll(path.Whiten(point => point.Odds), error => Math.Clamp(error, -Reach, Reach));
        whitened = new(columns.Length, errors.Length);
        root = new(columns.Length, columns.Length);
        foreach ((int i, double[] column) in columns.Index())
        {
            path.Whiten(point => column[point.Sample]).CopyTo(whitened.Row(i));
            root[i, i] = Ridge * (1 + Elementwise.Dot(whitened.Row(i), whitened.Row(i)));
        }

        Dense.AddRowGram(whitened.Span, root.Span);
        Dense.TryCholesky(root.Span);
        double[] scores = ProductsWith(errors);
        Dense.SolveUpperTransposed(root.Span, new MatrixSpan(scores, columns.Length, 1));
        explained = Array.ConvertAll(scores, score => score * score);
        squares = Elementwise.Dot(errors, errors);
    }

    /// <summary>The log Bayes factor of the first so many columns, under a prior that is worth one sample.</summary>
    public double EvidenceOf(int count)
    {
        double share = squares > 0 ? explained.Take(count).Sum() / squares : 0;
        return (0.5 * (path.Errors - count) * Math.Log(1 + path.Errors))
            - (0.5 * path.Errors * Math.Log(1 + (path.Errors * Math.Max(0, 1 - share))));
    }

    public OddsPath Residual()
    {
        double[] coefficients = ProductsWith(path.Whiten(point => point.Odds));
        SmallMatrix.SolveWithUpper(root.Span, coefficients);
        return path.Less(point => columns.Select((column, i) => coefficients[i] * column[point.Sample]).Sum());
    }

    private double[] ProductsWith(double[] errors) =>
        [.. columns.Select((_, i) => Elementwise.Dot(whitened.Row(i), errors))];
}
