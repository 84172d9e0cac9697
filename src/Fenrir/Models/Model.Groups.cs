namespace Fenrir;

/// <content>What the groups of a table have in common.</content>
public sealed partial class Model
{
    /// <summary>
    /// A copy with the step that one table of all the groups' series would get, unless it has a step. A group whose
    /// times are of another kind than most has no say, and its fit is refused.
    /// </summary>
    internal Model WithStepOf(IEnumerable<CountGroup> groups)
    {
        CountTable[] tables = [.. groups.Select(group => group.Counts).OfType<CountTable>()];
        if (Step is not null || tables is [])
        {
            return this;
        }

        TimePoint usual = tables
            .Select(table => table.Rows[0].Occasion.Time)
            .GroupBy(time => time.Kind)
            .MaxBy(alike => alike.Count())!
            .First();
        ImmutableArray<long> none = [0, 0];
        IEnumerable<CountRow> times = tables
            .Where(table => table.Rows[0].Occasion.Time.Mismatch(usual) is null)
            .SelectMany(table => table.TimesBySeries())
            .SelectMany((own, series) => own.Select(time => new CountRow(new Occasion(time, $"{series}"), none)));
        return WithStep(StepFor(new CountTable(["a", "b"], times, []))).WithStepAsDefault();
    }
}
