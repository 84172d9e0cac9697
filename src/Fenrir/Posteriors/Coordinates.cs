namespace Fenrir;

/// <summary>The log-ratio coordinates in which results are given. They change the view, never the fit.</summary>
public sealed class Coordinates
{
    private readonly string kind;
    private readonly string? reference;

    private Coordinates(string kind, string? reference = null)
    {
        this.kind = kind;
        this.reference = reference;
    }

    /// <summary>Centred: each category against the geometric mean of all. The default.</summary>
    public static Coordinates Clr { get; } = new("clr");

    /// <summary>Additive: each other category against the last.</summary>
    public static Coordinates Alr { get; } = new("alr");

    /// <summary>Isometric, in the pivot basis: each category but the last against the geometric mean of those after it.</summary>
    public static Coordinates Ilr { get; } = new("ilr");

    /// <summary>Additive: each other category against the one named.</summary>
    public static Coordinates AlrAgainst(string reference) =>
        new("alr", reference ?? throw new ArgumentNullException(nameof(reference)));

    /// <summary>The name of each coordinate for these categories. An unknown reference is refused.</summary>
    public ImmutableArray<string> NamesFor(ImmutableArray<string> categories) =>
        this == Clr ? categories : categories.RemoveAt(Dropped(categories));

    /// <inheritdoc/>
    public override string ToString() => reference is null ? kind : $"{kind} against {reference}";

    /// <summary>Takes D rows of logits to one row for each coordinate, in place. The scratch holds two rows.</summary>
    [MethodImpl(Jit.Hot)]
    internal void Apply(ImmutableArray<string> categories, MatrixSpan rows, Span<double> scratch)
    {
        int count = categories.Length;
        Span<double> sum = scratch[..rows.Columns];
        rows.Row(Dropped(categories)).CopyTo(sum);
        if (kind == "alr")
        {
            for (int d = 0, dropped = Dropped(categories); d < count - 1; d++)
            {
                Elementwise.Combine(-1, sum, rows.Row(d < dropped ? d : d + 1), rows.Row(d));
            }

            return;
        }

        Span<double> pivot = scratch.Slice(rows.Columns, rows.Columns);
        for (int d = count - 2, after = 1; d >= 0; d--, after++)
        {
            if (this == Ilr)
            {
                Elementwise.Combine(-1.0 / after, sum, rows.Row(d), pivot);
            }

            Elementwise.AddScaled(sum, 1, rows.Row(d));
            if (this == Ilr)
            {
                Elementwise.Scale(Math.Sqrt(after / (after + 1.0)), pivot, rows.Row(d));
            }
        }

        for (int d = 0; this == Clr && d < count; d++)
        {
            Elementwise.AddScaled(rows.Row(d), -1.0 / count, sum);
        }
    }

    private int Dropped(ImmutableArray<string> categories) =>
        reference is null ? categories.Length - 1 : Wording.IndexOf(reference, categories, "reference category");
}
