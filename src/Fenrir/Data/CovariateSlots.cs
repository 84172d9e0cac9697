namespace Fenrir;

/// <summary>Room for a number for each of some covariates, which can be filled again with no allocation.</summary>
internal sealed class CovariateSlots
{
    private readonly ImmutableArray<string> names;
    private readonly ImmutableArray<string>[] labels;
    private readonly double[] numbers;
    private readonly Covariates view;

    /// <param name="names">The covariates.</param>
    /// <param name="labels">The labels of each, whose places stand for them. Empty for a number.</param>
    public CovariateSlots(ImmutableArray<string> names, ImmutableArray<string>[] labels)
    {
        this.names = names;
        this.labels = labels;
        numbers = new double[names.Length];
        view = new Covariates(this);
    }

    /// <summary>Takes new values, and returns a set that shows them until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public Covariates Fill(ReadOnlySpan<double> values)
    {
        if (values.Length != names.Length)
        {
            throw new InputException(
                $"There are {values.Length} covariates, but the tracker reads {names.Length}: {Wording.List(names)}. "
                    + "Give one for each."
            );
        }

        for (int i = 0; i < values.Length; i++)
        {
            numbers[i] = Covariates.CheckedNumber(names[i], values[i]);
            if (
                !labels[i].IsEmpty
                && !(double.IsInteger(numbers[i]) && numbers[i] >= 0 && numbers[i] < labels[i].Length)
            )
            {
                throw new InputException(
                    $"Covariate '{names[i]}' is {Wording.Show(numbers[i])}. Give the place, from 0, of one of "
                        + $"{Wording.List(labels[i])}."
                );
            }
        }

        return view;
    }

    public double? Find(string name) => names.IndexOf(name) is >= 0 and int i ? numbers[i] : null;

    public Covariates ToCovariates() =>
        Enumerable
            .Range(0, names.Length)
            .Aggregate(Covariates.None, (all, i) =>
                labels[i].IsEmpty ? all.With(names[i], numbers[i]) : all.With(names[i], labels[i][(int)numbers[i]])
            );
}
