namespace Fenrir;

/// <summary>A few draws of the series' own levels, by which an effect can be checked.</summary>
internal static class OwnLevels
{
    /// <summary>Enough that their own noise is a small part of a mean.</summary>
    public const int Draws = 32;

    /// <summary>The state of those levels, if the model has them.</summary>
    public static int? StateIn(Design design) =>
        design.Space.Parts.FirstOrDefault(part => part.Component is { IsLevel: true, Sharing: null })?.FirstState;

    /// <summary>
    /// Each draw's place among the fit's, and its CLR with a row for each point. The rows are used again.
    /// </summary>
    public static IEnumerable<(int Draw, Matrix Levels)> Of(FitRecord fit, CancellationToken cancellation)
    {
        IReplay replay = fit.Engine.NewReplay(fit, fit.Design.Schedule);
        var levels = new Matrix(fit.Design.Schedule.Points, fit.Design.Categories);
        int state = StateIn(fit.Design)!.Value;
        for (int i = 0; i < Draws; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int draw = fit.SpreadDraw(i, Draws);
            RandomSource random = fit.DrawSource(draw, StreamPurpose.States);
            replay.Draw(draw, ref random);
            for (int point = 0; point < levels.Rows; point++)
            {
                Centre(replay.StatesAt(point).Row(state), levels.Row(point));
            }

            yield return (draw, levels);
        }
    }

    private static void Centre(ReadOnlySpan<double> ratios, Span<double> centred)
    {
        ratios.CopyTo(centred);
        centred[^1] = 0;
        Elementwise.Shift(-Elementwise.Sum(centred) / centred.Length, centred, centred);
    }
}
