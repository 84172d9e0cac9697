namespace Fenrir;

/// <summary>
/// A unit vector among a layer's standard noises, whose path is a column of each category's regression.
/// </summary>
/// <param name="Group">The variance group of its coefficient.</param>
/// <param name="Entries">The places of those noises, with their weights.</param>
internal sealed record PathDirection(int Group, (int Place, double Weight)[] Entries)
{
    // The columns that all layers' shocks take, since the cost grows with the square of all. Where there are many
    // paths, each still gets one up to the second number.
    private const int UsualOfShocks = 12;
    private const int MostOfShocks = 24;

    /// <summary>
    /// Each start, run by run, and then the mean shock over each of a few stretches of time. Those slow parts of a
    /// shared path are what the series' own states could stand in for, so the two must move together.
    /// </summary>
    public static PathDirection[] Of(StateLayer layer, int movingLayers)
    {
        var steps = new LayerSteps(layer);
        double[] ones = [.. Enumerable.Repeat(1.0, layer.WholeSteps.Length)];
        steps.SetScales(ones, ones);
        PackSteps packed = steps.Packed;
        IEnumerable<int> runs = Enumerable.Range(0, layer.Runs.Length);
        int paths = Math.Max(1, movingLayers * layer.Runs.Length * packed.Coordinates);
        int stretches = paths > MostOfShocks ? 0 : Math.Max(1, UsualOfShocks / paths);
        return
        [
            .. from run in runs
            from state in Enumerable.Range(0, layer.States)
            select new PathDirection(layer.StartGroups[state], [(packed.SectionStart(state) + run, 1)]),
            .. from run in runs
            from coordinate in Enumerable.Range(0, stretches > 0 ? packed.Coordinates : 0)
            let shocks = SizesOfShocks(packed, run, coordinate)
            from stretch in shocks.Chunk(Math.Max(1, (shocks.Length + stretches - 1) / stretches))
            let length = Math.Sqrt(stretch.Sum(shock => shock.Size * shock.Size))
            select new PathDirection(
                layer.ShockGroups[coordinate],
                [.. stretch.Select(shock => (shock.Place, shock.Size / length))]
            ),
        ];
    }

    private static (int Place, double Size)[] SizesOfShocks(PackSteps steps, int run, int coordinate)
    {
        int[] entries =
        [
            .. Enumerable.Range(0, steps.ShockEntries.Length).Where(i => steps.ShockEntries[i].Column == coordinate),
        ];
        return
        [
            .. from step in Enumerable.Range(steps.RunStart(run), steps.RunEnds[run] - steps.RunStart(run))
            let size = entries.Max(i => Math.Abs(steps.Shocks.Row(step)[i]))
            where size > 0
            select (steps.SectionStart(steps.States + coordinate) + step, size),
        ];
    }
}
