namespace Fenrir;

/// <summary>Sums up a fit's draws of η in every cell: a row of categories for each sample.</summary>
internal static class CellStatistics
{
    public static Statistics[] OfClr(FitRecord fit, CancellationToken cancellation) => Of(fit, Centre, cancellation);

    /// <summary>These do not depend on how far below one count the absent categories lie.</summary>
    public static Statistics[] OfShares(FitRecord fit, CancellationToken cancellation) =>
        Of(fit, (logits, scratch) => Softmax.InPlace(logits, scratch.Flat), cancellation);

    private static Statistics[] Of(FitRecord fit, Action<MatrixSpan, Matrix> view, CancellationToken cancellation)
    {
        Design design = fit.Design;

        var cells = new Statistics[design.Samples * design.Categories];
        new Workers(fit.Threads, null, cancellation).For(
            design.Samples,
            null,
            () =>
                (
                    Logits: new Matrix(design.Categories, fit.Draws),
                    Scratch: new Matrix(2, fit.Draws),
                    Summarizer: new CellSummarizer(fit.Shape)
                ),
            (own, sample) => Summarize(sample, own.Logits, own.Scratch, own.Summarizer)
        );
        return cells;

        void Summarize(int sample, Matrix logits, Matrix scratch, CellSummarizer summarizer)
        {
            fit.Engine.ReadRatios(fit, sample, logits.RowRange(0, design.Ratios));
            logits.Row(design.Ratios).Clear();
            view(logits.Span, scratch);
            for (int d = 0; d < logits.Rows; d++)
            {
                cells[(sample * logits.Rows) + d] = summarizer.Summarize(logits.Row(d));
            }
        }
    }

    private static void Centre(MatrixSpan logits, Matrix scratch)
    {
        Span<double> mean = scratch.Row(0);
        mean.Clear();
        for (int d = 0; d < logits.Rows; d++)
        {
            Elementwise.AddScaled(mean, 1.0 / logits.Rows, logits.Row(d));
        }

        for (int d = 0; d < logits.Rows; d++)
        {
            Elementwise.AddScaled(logits.Row(d), -1, mean);
        }
    }
}
