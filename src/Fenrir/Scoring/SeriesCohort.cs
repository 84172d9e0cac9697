namespace Fenrir;

/// <summary>
/// The series that read the same copies of the shared states, and whose own states are kept apart from the stack, each
/// as a regression on some of it.
/// </summary>
/// <param name="belief">That of the stack.</param>
/// <param name="given">The places that they depend on.</param>
/// <param name="own">The places where one series' own states lie while it is open.</param>
/// <param name="modelStates">Q.</param>
internal sealed class SeriesCohort(StateBelief belief, int[] given, int[] own, int modelStates)
{
    private readonly Dictionary<string, DependentStates> members = [];
    private readonly StateBelief scratch = new(given.Length + modelStates, directions: 0, belief.Width);

    public void Open(string series) => members[series].WriteTo(belief, own[0]);

    public void Close(string series) => members[series] = new(belief, given, own, scratch);

    /// <summary>Follows some states of the stack that have moved on.</summary>
    /// <param name="moved">The place of each, and that of its earlier value.</param>
    public void Follow(IEnumerable<(int Place, int Earlier)> moved)
    {
        (int Place, int Earlier)[] read = [.. moved.Where(state => given.Contains(state.Place))];
        if (read is [])
        {
            return;
        }

        var earlier = new DependentStates(belief, given, Array.ConvertAll(read, state => state.Earlier), scratch);
        int[] withinGiven = Array.ConvertAll(read, state => Array.IndexOf(given, state.Place));
        var room = new Matrix((own.Length * read.Length) + 1, belief.Width);
        foreach (DependentStates member in members.Values)
        {
            member.Substitute(withinGiven, earlier, room);
        }
    }
}
