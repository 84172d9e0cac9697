namespace Fenrir.Charts;

/// <summary>Colours that stay apart under the common kinds of colour blindness.</summary>
internal static class Palette
{
    public const string Ink = "#222222";
    public const string Grid = "#ececec";
    public const string Axis = "#999999";
    public const string Rest = "#dddddd";

    /// <summary>For series and chains: Okabe and Ito's, less the yellow that is lost on white.</summary>
    public static ImmutableArray<string> Lines { get; } =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

    /// <summary>A shape for each line colour, so that colour is not the only cue.</summary>
    public static ImmutableArray<string> Symbols { get; } =
    ["circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x"];

    /// <summary>For stacked areas: Paul Tol's muted scheme, with light beside dark, and a grey.</summary>
    public static ImmutableArray<string> Areas { get; } =
    ["#332288", "#88ccee", "#117733", "#ddcc77", "#882255", "#44aa99", "#cc6677", "#999933", "#aa4499", "#555555"];

    /// <summary>Blue through white to red.</summary>
    public static object[][] Diverging() =>
        [
            [0, "#2166ac"],
            [0.25, "#92c5de"],
            [0.5, "#f7f7f7"],
            [0.75, "#f4a582"],
            [1, "#b2182b"],
        ];

    public static string Translucent(string colour, double opacity) =>
        $"rgba({string.Join(',', Convert.FromHexString(colour.AsSpan(1)))},{Words.Show(opacity, "R")})";
}
