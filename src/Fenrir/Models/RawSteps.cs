namespace Fenrir;

/// <summary>A series' list of raw matrices: one for every step, or a single one that holds throughout.</summary>
internal static class RawSteps
{
    public static StepMatrices At(StepMatrices[] steps, string series, TimePoint time, double position)
    {
        if (!double.IsInteger(position))
        {
            throw new InputException(
                $"Raw matrices hold for whole steps, but {new Occasion(time, series)} is step "
                    + $"{Wording.Show(position)}. Choose a step that divides every gap, or use components."
            );
        }

        if (steps.Length > 1 && position > steps.Length)
        {
            throw new InputException(
                $"The model has matrices for {steps.Length} steps, but {new Occasion(time, series)} is step "
                    + $"{Wording.Show(position, "R")}. Give matrices for every step up to it."
            );
        }

        return steps.Length == 1 ? steps[0] : steps[(int)position - 1];
    }

    /// <summary>Writes the G and W of all the steps from one position to another.</summary>
    public static void Fold(
        StepMatrices[] steps,
        double start,
        double end,
        Span<double> g,
        Span<double> w,
        Span<double> scratch
    )
    {
        int states = steps[0].F.Length;
        if (steps.Length == 1)
        {
            Folding.Repeat(states, steps[0].G, steps[0].W, (long)(end - start), g, w, scratch);
            return;
        }

        SmallMatrix.Identity(states, g);
        w.Clear();
        for (int i = (int)start; i < end; i++)
        {
            Folding.Append(states, steps[i].G, steps[i].W, g, w, scratch);
        }
    }
}
