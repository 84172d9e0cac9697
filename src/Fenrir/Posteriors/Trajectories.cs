namespace Fenrir;

/// <summary>Joint draws of the states on a list of occasions, and all that follows from them. Immutable, and safe to share between threads.</summary>
public abstract class Trajectories
{
    private Draws? proportions;

    private protected Trajectories(FitRecord fit, Timeline timeline)
    {
        Fit = fit;
        Timeline = timeline;
    }

    /// <summary>The occasions, in the order of the rows of every result.</summary>
    public ImmutableArray<Occasion> Occasions => Timeline.Wanted;

    /// <summary>The categories.</summary>
    public ImmutableArray<string> Categories => Space.Categories;

    /// <summary>The names that <see cref="States"/> takes.</summary>
    public ImmutableArray<string> StateNames => Space.StateNames;

    /// <summary>The names that <see cref="Contribution"/> takes. Empty for raw matrices.</summary>
    public ImmutableArray<string> ComponentNames => [.. Space.Parts.Select(part => part.Component.Name)];

    internal FitRecord Fit { get; }

    private protected Timeline Timeline { get; }

    private protected StateSpace Space => Fit.Problem.Space;

    /// <summary>One row of Θ. The coordinates are CLR by default.</summary>
    public Draws States(string name, Coordinates? coordinates = null)
    {
        int state = Wording.IndexOf(name, StateNames, "state");
        return InCoordinates(Occasions, coordinates, (row, target) =>
            Store().Gather(Offset(row, state), 1, add: false, RatioRows(target))
        );
    }

    /// <summary>F'Θ: the log-ratios without the noise of the single sample.</summary>
    public Draws Signal(Coordinates? coordinates = null) =>
        InCoordinates(Occasions, coordinates, (row, target) => ReadSignal(row, 0, Space.States, target));

    /// <summary>One component's part of the signal. The parts add up to <see cref="Signal"/>.</summary>
    public Draws Contribution(string component, Coordinates? coordinates = null)
    {
        StateSpace.Part part = Space.Parts[Wording.IndexOf(component, ComponentNames, "component")];
        return InCoordinates(Occasions, coordinates, (row, target) =>
            ReadSignal(row, part.FirstState, part.States, target)
        );
    }

    /// <summary>softmax(F'Θ): the underlying composition.</summary>
    public Draws Proportions() => proportions ??= new(Fit.Shape, Occasions, Categories, (row, target) =>
        {
            ReadSignal(row, 0, Space.States, target);
            ToProportions(target);
        });

    /// <summary>The probability that a category's proportion is higher at one of these times than at an earlier one.</summary>
    public double ProbabilityOfRise(string category, TimePoint earlier, TimePoint later, string? series = null)
    {
        Draws shares = Proportions();
        return shares
            .At(category, earlier, series)
            .Zip(shares.At(category, later, series), (before, after) => after > before ? 1.0 : 0)
            .Average();
    }

    private protected abstract DrawStore Store();

    /// <summary>A draw begins with Q × P floats for each occasion.</summary>
    private protected int Offset(int row, int state) => ((row * Space.States) + state) * Space.Ratios;

    private protected MatrixSpan RatioRows(Matrix target) => target.Span.Block(0, 0, Space.Ratios, target.Columns);

    /// <summary>Views draws that are read as log-ratios against the last category.</summary>
    private protected Draws InCoordinates(
        ImmutableArray<Occasion> occasions,
        Coordinates? coordinates,
        RowReader readRatios
    )
    {
        Coordinates view = coordinates ?? Coordinates.Clr;
        return new(Fit.Shape, occasions, view.NamesFor(Categories), (row, target) =>
        {
            readRatios(row, target);
            view.Apply(Categories, WithReference(target), Scratch(target));
        });
    }

    private protected void ToProportions(Matrix target) => Softmax.InPlace(WithReference(target), Scratch(target));

    private protected void ReadSignal(int row, int firstState, int states, Matrix target)
    {
        ReadOnlySpan<double> f = Timeline.Schedule.Observations.AsSpan(
            Timeline.Steps[row] * Space.States,
            Space.States
        );
        for (int state = firstState; state < firstState + states; state++)
        {
            if (state == firstState || f[state] != 0)
            {
                Store().Gather(Offset(row, state), f[state], add: state > firstState, RatioRows(target));
            }
        }
    }

    /// <summary>Keeps the states of every occasion in a draw, a run of neighbours at a time.</summary>
    [MethodImpl(Jit.Hot)]
    private protected void Keep(Uncollapser workspace, Span<float> draw)
    {
        int[] points = Timeline.Points;
        for (int first = 0, end; first < points.Length; first = end)
        {
            for (end = first + 1; end < points.Length && points[end] == points[end - 1] + 1; end++) { }

            Keep(workspace, points[first], end - first, draw, first);
        }
    }

    private protected void Keep(Uncollapser workspace, int firstPoint, int points, Span<float> draw, int firstRow) =>
        Narrowing.Pack(
            workspace.States.Span.Block(firstPoint * Space.States, 0, points * Space.States, Space.Ratios),
            draw.Slice(Offset(firstRow, 0), Offset(points, 0))
        );

    private MatrixSpan WithReference(Matrix target)
    {
        target.Row(Space.Ratios).Clear();
        return target.Span.Block(0, 0, Categories.Length, target.Columns);
    }

    private Span<double> Scratch(Matrix target) => target.Flat[(Categories.Length * target.Stride)..];
}
