namespace Fenrir;

/// <summary>Writes the paths of a layer's directions as columns of the regression.</summary>
internal sealed unsafe class DirectionPaths<T>(FactorState<T> state, StateLayer layer)
    where T : unmanaged, IPack<T>
{
    private readonly PathDirection[] directions = state.Plan.Directions[layer];
    private readonly int firstColumn = state.Plan.FirstColumnOf(layer);
    private readonly UnitPaths<T> paths = new(layer.NewSteps(), T.Count);

    public void Write(PackSteps steps)
    {
        for (int first = 0; first < directions.Length; first += T.Count)
        {
            int count = Math.Min(T.Count, directions.Length - first);
            paths.Noises.Clear();
            for (int lane = 0; lane < count; lane++)
            {
                foreach ((int place, double weight) in directions[first + lane].Entries)
                {
                    T.Set(paths.Noises.First + place, lane, weight);
                }
            }

            paths.Simulate(steps);
            for (int lane = 0; lane < count; lane++)
            {
                Span<double> column = state.Columns.Row(firstColumn + first + lane);
                column.Clear();
                paths.AddTo(lane, layer, column);
            }
        }
    }
}
