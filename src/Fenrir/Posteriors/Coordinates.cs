namespace Fenrir;

/// <summary>The log-ratio coordinates in which results are given. They change the view, not the posterior.</summary>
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

    /// <summary>
    /// Isometric, in the pivot basis: each category but the last against the geometric mean of those after it.
    /// </summary>
    public static Coordinates Ilr { get; } = new("ilr");

    /// <summary>Additive: each other category against the one named.</summary>
    public static Coordinates AlrAgainst(string reference)
    {
        ArgumentNullException.ThrowIfNull(reference);
        return new("alr", reference);
    }

    /// <summary>The name of each coordinate for these categories. An unknown reference is refused.</summary>
    internal ImmutableArray<string> NamesFor(ImmutableArray<string> categories) =>
        this == Clr ? categories : categories.RemoveAt(Dropped(categories));

    /// <inheritdoc/>
    public override string ToString() => reference is null ? kind : $"{kind} against {reference}";

    /// <summary>Takes D rows of logits to one row for each coordinate, in place. The scratch holds two rows.</summary>
    internal void Apply(ImmutableArray<string> categories, MatrixSpan rows, Span<double> scratch)
    {
        Span<double> spare = scratch[..rows.Columns];
        if (this == Clr)
        {
            Centre(rows, spare);
        }
        else if (this == Ilr)
        {
            Pivot(rows, spare, scratch.Slice(rows.Columns, rows.Columns));
        }
        else
        {
            SubtractReference(rows, Dropped(categories), spare);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Centre(MatrixSpan rows, Span<double> sum)
    {
        rows.Row(rows.Rows - 1).CopyTo(sum);
        for (int d = rows.Rows - 2; d >= 0; d--)
        {
            Elementwise.AddScaled(sum, 1, rows.Row(d));
        }

        for (int d = 0; d < rows.Rows; d++)
        {
            Elementwise.AddScaled(rows.Row(d), -1.0 / rows.Rows, sum);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Pivot(MatrixSpan rows, Span<double> sumAfter, Span<double> pivot)
    {
        rows.Row(rows.Rows - 1).CopyTo(sumAfter);
        for (int d = rows.Rows - 2; d >= 0; d--)
        {
            int after = rows.Rows - 1 - d;
            Elementwise.Combine(-1.0 / after, sumAfter, rows.Row(d), pivot);
            Elementwise.AddScaled(sumAfter, 1, rows.Row(d));
            Elementwise.Scale(Math.Sqrt(after / (after + 1.0)), pivot, rows.Row(d));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SubtractReference(MatrixSpan rows, int dropped, Span<double> referenceRow)
    {
        rows.Row(dropped).CopyTo(referenceRow);
        for (int d = 0; d < rows.Rows - 1; d++)
        {
            Elementwise.Combine(-1, referenceRow, rows.Row(d < dropped ? d : d + 1), rows.Row(d));
        }
    }

    private int Dropped(ImmutableArray<string> categories) =>
        reference is null ? categories.Length - 1 : Wording.IndexOf(reference, categories, "reference category");
}
