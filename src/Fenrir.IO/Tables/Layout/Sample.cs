namespace Fenrir.IO;

/// <summary>A row of a table that has become a sample, or the first of its rows in a long table.</summary>
/// <param name="At">Its occasion.</param>
/// <param name="Described">The row that gave that, in the table or its sheet.</param>
internal sealed record Sample(Occasion At, int Described)
{
    public int Row { get; set; }

    /// <summary>Its place among the samples whose values were gathered.</summary>
    public int Slot { get; set; }

    /// <summary>Its size, where an option names one. It is 0 if it is missing.</summary>
    public double Total { get; set; }

    /// <summary>The categories that it did not ask about, if that is what missing counts mean.</summary>
    public int[] Unasked { get; set; } = [];

    /// <summary>Whether all its values are missing.</summary>
    public bool IsBlank { get; set; }
}
