using System.Collections.Concurrent;

namespace Fenrir;

/// <summary>
/// Joint draws of the states on a list of occasions, and all that follows from them. Immutable, and safe to share
/// between threads. Disposing of it is optional, and frees its memory or temporary file at once.
/// </summary>
public abstract class Trajectories : IDisposable
{
    /// <summary>Each is kept for its summary, which the verdict, the files and the report all read.</summary>
    private readonly ConcurrentDictionary<(string Kind, string Name, string Coordinates), Draws> tables = [];
    private UncountedProportions? uncounted;
    private Draws? proportions;
    private Draws? countedProportions;

    private protected Trajectories(FitRecord fit, Timeline timeline)
    {
        Fit = fit;
        Timeline = timeline;
        Places = new StatePlaces(timeline);
    }

    /// <summary>The occasions, in the order of the rows of every result.</summary>
    public ImmutableArray<Occasion> Occasions => Timeline.Wanted;

    /// <summary>The categories. One that the table never counted has a share, but no log-ratios.</summary>
    public ImmutableArray<string> Categories => Fit.Design.Counts.AllCategories;

    /// <summary>The names that <see cref="States"/> takes.</summary>
    public ImmutableArray<string> StateNames => Space.Readout.Names;

    /// <summary>The names that <see cref="Contribution"/> takes. Empty for raw matrices.</summary>
    public ImmutableArray<string> ComponentNames => [.. Space.Readout.Parts.Select(part => part.Component.Name)];

    /// <summary>Those that have log-ratios.</summary>
    internal ImmutableArray<string> CountedCategories => Space.Categories;

    internal FitRecord Fit { get; }

    internal Timeline Timeline { get; }

    internal StatePlaces Places { get; }

    internal virtual DrawShape Shape => Fit.Shape;

    /// <summary>The place of its first draw among the fit's. Only a block of a stream has another than 0.</summary>
    internal int FirstDraw { get; set; }

    /// <summary>The covariates that results must state, because samples of one time differ in them.</summary>
    private protected virtual ImmutableArray<string> Conditions => [];

    /// <summary>Gives some series' states at other times. Null where the occasions were the user's choice.</summary>
    private protected virtual Func<string[], TimePoint[], Trajectories>? AtMissedVisits => null;

    private protected StateSpace Space => Fit.Design.Space;

    /// <summary>One row of Θ. The coordinates are CLR by default.</summary>
    public Draws States(string name, Coordinates? coordinates = null)
    {
        double[] weights = Space.Readout.OfState(Space.Readout.PlaceOf(name));
        DrawSource source = FromStates((row, target) => ReadSum(row, weights, target));
        return Table(
            nameof(States),
            name,
            coordinates,
            source with
            {
                Elsewhere = Elsewhere(other => other.States(name, coordinates)),
            }
        );
    }

    /// <summary>F'Θ: the log-ratios without the noise of the single sample.</summary>
    public Draws Signal(Coordinates? coordinates = null) =>
        InCoordinates(Occasions, coordinates, FromSignal(ReadSignal, other => other.Signal(coordinates)));

    /// <summary>One component's part of the signal. The parts add up to <see cref="Signal"/>.</summary>
    public Draws Contribution(string component, Coordinates? coordinates = null)
    {
        StateSpace.Part part = Space.Readout.Parts[Wording.IndexOf(component, ComponentNames, "component")];
        void Read(int row, Matrix target) => ReadSum(row, Space.Readout.OfPart(part, ObservationOf(row)), target);
        return Table(
            nameof(Contribution),
            component,
            coordinates,
            FromSignal(Read, other => other.Contribution(component, coordinates))
        );
    }

    /// <summary>
    /// How fast each log-ratio is expected to grow, from all slopes and drifts. Against one category, that is each
    /// other one's growth advantage: its odds against that category are multiplied by e to this in the given time.
    /// </summary>
    /// <param name="per">A length of time, such as "1d" or "1w"; where times are plain numbers, a number.</param>
    /// <param name="coordinates">CLR by default.</param>
    public Draws Growth(TimeStep per, Coordinates? coordinates = null)
    {
        ArgumentNullException.ThrowIfNull(per);
        double[] weights = Space.GrowthWeights(per);
        DrawSource source = FromStates((row, target) => ReadSum(row, weights, target));
        return Table(
            nameof(Growth),
            $"{per}",
            coordinates,
            source with
            {
                Elsewhere = Elsewhere(other => other.Growth(per, coordinates)),
            }
        );
    }

    /// <summary>softmax(F'Θ): the underlying composition.</summary>
    public Draws Proportions()
    {
        return proportions ??= new Draws(
            Shape,
            Occasions,
            Categories,
            FromSignal(Read, other => other.Proportions()) with
            {
                Scale = DrawScale.Shares,
            }
        );

        void Read(int row, Matrix target)
        {
            ReadSignal(row, target);
            ToProportions(target);
        }
    }

    /// <summary>
    /// The probability that a category's proportion is higher at one of these times than at an earlier one.
    /// </summary>
    public double ProbabilityOfRise(string category, TimePoint earlier, TimePoint later, string? series = null)
    {
        double[] before = Proportions().At(category, earlier, series);
        double[] after = Proportions().At(category, later, series);
        return before.Zip(after, (from, to) => to > from ? 1.0 : 0).Average();
    }

    /// <summary>Frees the draws. Summaries that were already made, and trackers, stay usable.</summary>
    public void Dispose()
    {
        FreeDraws();
        GC.SuppressFinalize(this);
    }

    /// <summary>The proportions of <see cref="CountedCategories"/>.</summary>
    internal Draws CountedProportions() =>
        Fit.Design.HasUncounted ? countedProportions ??= Proportions().Select([.. CountedCategories]) : Proportions();

    /// <summary>Draws of weighted sums of the states on any of its occasions.</summary>
    /// <param name="rows">The occasions that the sums stand for. Empty for one sum.</param>
    /// <param name="weightsOf">For a sum, the weight of each state, occasion by occasion.</param>
    /// <param name="coordinates">Those of the result.</param>
    internal Draws Sums(ImmutableArray<Occasion> rows, Func<int, double[]> weightsOf, Coordinates coordinates) =>
        InCoordinates(rows, coordinates, FromStates((row, target) => ReadSum(0, weightsOf(row), target)));

    /// <summary>The compositions that such sums stand for.</summary>
    internal Draws SharesOfSums(ImmutableArray<Occasion> rows, Func<int, double[]> weightsOf)
    {
        return new Draws(Shape, rows, Categories, FromStates(Read) with { Scale = DrawScale.Shares });

        void Read(int row, Matrix target)
        {
            ReadSum(0, weightsOf(row), target);
            ToProportions(target);
        }
    }

    private protected abstract void FreeDraws();

    /// <summary>The draws of the states, which are made now if they have not been.</summary>
    private protected abstract DrawStore Store(CancellationToken cancellation = default);

    private protected MatrixSpan RatioRows(Matrix target) => target.RowRange(0, Space.Ratios);

    private protected DrawSource FromStates(RowReader read) =>
        new(read) { Prepare = cancellation => Store(cancellation) };

    /// <summary>
    /// Views draws that are read as log-ratios against the last category, after any change to their CLR.
    /// </summary>
    private protected Draws InCoordinates(
        ImmutableArray<Occasion> occasions,
        Coordinates? coordinates,
        DrawSource ratios,
        Action<MatrixSpan>? changeCentred = null
    )
    {
        Coordinates view = coordinates ?? Coordinates.Clr;
        DrawScale scale = view == Coordinates.Ilr ? DrawScale.Other : DrawScale.Logs;
        return new Draws(
            Shape,
            occasions,
            view.NamesFor(CountedCategories),
            ratios with
            {
                Read = Read,
                Scale = scale,
            }
        );

        void Read(int row, Matrix target)
        {
            ratios.Read(row, target);
            MatrixSpan logs = WithReference(target);
            if (changeCentred is not null)
            {
                Coordinates.Clr.Apply(CountedCategories, logs, Scratch(target));
                changeCentred(logs);
            }

            if (changeCentred is null || view != Coordinates.Clr)
            {
                view.Apply(CountedCategories, logs, Scratch(target));
            }
        }
    }

    private protected void ToProportions(Matrix target)
    {
        Softmax.InPlace(WithReference(target), Scratch(target));
        if (Fit.Design.HasUncounted)
        {
            LazyInitializer
                .EnsureInitialized(ref uncounted, () => new UncountedProportions(Fit))
                .Insert(target, FirstDraw);
        }
    }

    private protected void ReadSignal(int row, Matrix target) => ReadSum(row, ObservationOf(row), target);

    /// <summary>
    /// Reads a weighted sum of the states that are kept in a row, and in the next if the weights go on.
    /// </summary>
    private protected void ReadSum(int row, ReadOnlySpan<double> weights, Matrix target)
    {
        int first = Math.Max(0, weights.IndexOfAnyExcept(0));
        for (int place = first; place < weights.Length; place++)
        {
            if (place == first || weights[place] != 0)
            {
                (int later, int state) = Math.DivRem(place, Space.States);
                Store()
                    .Gather(Places.Offset(row + later, state), weights[place], add: place > first, RatioRows(target));
            }
        }
    }

    private Draws Table(string kind, string name, Coordinates? coordinates, DrawSource ratios) =>
        tables.GetOrAdd((kind, name, $"{coordinates ?? Coordinates.Clr}"), _ =>
            InCoordinates(Occasions, coordinates, ratios)
        );

    private DrawSource FromSignal(RowReader read, Func<Trajectories, Draws> same) =>
        FromStates(read) with
        {
            Conditions = Conditions,
            Elsewhere = Elsewhere(same),
        };

    private Func<string[], TimePoint[], Draws>? Elsewhere(Func<Trajectories, Draws> same) =>
        AtMissedVisits is { } states ? (series, times) => same(states(series, times)) : null;

    private Span<double> ObservationOf(int row) => Timeline.Schedule.ObservationAt(Timeline.Steps[row]);

    private MatrixSpan WithReference(Matrix target)
    {
        target.Row(Space.Ratios).Clear();
        return target.RowRange(0, CountedCategories.Length);
    }

    private Span<double> Scratch(Matrix target) => target.Flat[(CountedCategories.Length * target.Stride)..];
}
