namespace Fenrir;

/// <summary>The level whose steps κ scales, so that it may jump.</summary>
internal static class JumpingLevel
{
    /// <summary>
    /// The first that is a series' own and moves, or null. Its first parameter is the variance of its steps.
    /// </summary>
    public static StateSpace.Part? Of(StateSpace space) =>
        space.Parts.FirstOrDefault(part =>
            part.Component is { IsLevel: true, Sharing: null }
            && space.Parameters.Priors[part.FirstParameter].Centre > 0
        );
}
