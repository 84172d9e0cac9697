namespace Fenrir.Charts;

/// <summary>How one category of one series is drawn and named.</summary>
/// <param name="Category">The category.</param>
/// <param name="Series">The series, or null where the fit has only one.</param>
/// <param name="Colour">Its place in the palette.</param>
/// <param name="Format">The d3 format of its values in hover boxes.</param>
internal sealed record Pen(string Category, string? Series, int Colour, string Format = ".3~p")
{
    /// <summary>For values that are not proportions.</summary>
    public const string PlainFormat = ".3~r";

    public bool InLegend { get; init; }

    public bool Dashed { get; init; }

    /// <summary>The word for what <see cref="Series"/> names.</summary>
    public string Owner { get; init; } = "series";

    public string Hover =>
        Series is null ? Words.Hover(Category) : $"{Words.Hover(Category)}, {Owner} {Words.Hover(Series)}";

    /// <summary>What Plotly replaces in a hover box by one of a point's values, in this pen's format.</summary>
    public string Field(string name) => $"%{{{name}:{Format}}}";
}
