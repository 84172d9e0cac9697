using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Tests;

/// <summary>
/// The prior covariance of the states at a list of occasions, written out pair by pair from each component's G and W.
/// It uses no filter, and none of the engine's bookkeeping of shared states.
/// </summary>
internal sealed class DenseSharedPrior(Problem problem, Schedule schedule)
{
    private readonly StateSpace space = problem.Space;
    private readonly double[] parameters = problem.Space.Parameters.Central();

    /// <summary>With Q rows for each step.</summary>
    public Matrix<double> OfStates()
    {
        int size = space.States;
        Matrix<double> all = CreateMatrix.Dense<double>(schedule.Stops.Length * size, schedule.Stops.Length * size);
        foreach ((int i, Stop first) in schedule.Stops.Index())
        {
            foreach ((int j, Stop second) in schedule.Stops.Index())
            {
                foreach (
                    StateSpace.Part part in space.Parts.Where(part => Share(part, first.Occasion, second.Occasion))
                )
                {
                    Matrix<double> block = Between(
                        part,
                        Position(part, first.Occasion),
                        Position(part, second.Occasion)
                    );
                    all.SetSubMatrix((i * size) + part.FirstState, (j * size) + part.FirstState, block);
                }
            }
        }

        return all;
    }

    /// <summary>A row for each sample, which takes the states to its signal.</summary>
    public Matrix<double> Design()
    {
        int[] sampled = [.. Enumerable.Range(0, schedule.Stops.Length).Where(step => schedule.Stops[step].Observed)];
        return CreateMatrix.Dense(sampled.Length, schedule.Stops.Length * space.States, Entry);

        double Entry(int sample, int column) =>
            column / space.States == sampled[sample]
                ? schedule.ObservationAt(sampled[sample])[column % space.States]
                : 0;
    }

    /// <summary>A.</summary>
    public Matrix<double> OfSamples() =>
        (Design() * OfStates() * Design().Transpose()) + CreateMatrix.DenseIdentity<double>(problem.Samples);

    private static bool Share(StateSpace.Part part, Occasion first, Occasion second) =>
        part.Component.Sharing switch
        {
            null => first.Series == second.Series,
            { Covariate: null } => true,
            { Covariate: string name } => first.Covariates[name] == second.Covariates[name],
        };

    /// <summary>Steps are 1 long, and a series that the table lacks starts when the table does.</summary>
    private double Position(StateSpace.Part part, Occasion at)
    {
        bool hasOwnStart = part.Component.Sharing is null && problem.Counts.Series.Contains(at.Series);
        IEnumerable<CountRow> rows = problem.Counts.Rows.Where(row => !hasOwnStart || row.Occasion.Series == at.Series);
        return at.Time.Value - rows.Min(row => row.Occasion.Time.Value) + 1;
    }

    private Matrix<double> Between(StateSpace.Part part, double first, double second)
    {
        if (first > second)
        {
            return Between(part, second, first).Transpose();
        }

        double start = part.Component.Spread!.Entries[0].First;
        (Matrix<double> g, Matrix<double> w) = Move(part, 0, first);
        Matrix<double> variance = (start * g * g.Transpose()) + w;
        return variance * Move(part, first, second).G.Transpose();
    }

    private (Matrix<double> G, Matrix<double> W) Move(StateSpace.Part part, double start, double end)
    {
        double[,] g = new double[part.States, part.States];
        double[,] w = new double[part.States, part.States];
        ReadOnlySpan<double> own = parameters.AsSpan(part.FirstParameter, part.Component.Priors.Length);
        part.Component.Move(start, end, own, Matrix.View(g), Matrix.View(w));
        return (CreateMatrix.DenseOfArray(g), CreateMatrix.DenseOfArray(w));
    }
}
