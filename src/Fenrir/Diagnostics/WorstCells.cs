namespace Fenrir;

/// <summary>Keeps the worst of each diagnostic in each column of a table, over the cells that it is given.</summary>
internal sealed class WorstCells(int columns)
{
    private readonly (double Ess, double TailEss, double Rhat)[] worst =
    [
        .. Enumerable.Repeat((double.MaxValue, double.MaxValue, 0.0), columns),
    ];

    [MethodImpl(Jit.Inline)]
    public void Add(int column, in Statistics cell)
    {
        ref var own = ref worst[column];
        own = (Math.Min(own.Ess, cell.Ess), Math.Min(own.TailEss, cell.TailEss), Math.Max(own.Rhat, cell.Rhat));
    }

    public Mixing Named(string[] names) => Mixing.Of(names.Zip(worst, (name, own) => (
                    name,
                    new Statistics
                    {
                        Ess = own.Ess,
                        TailEss = own.TailEss,
                        Rhat = own.Rhat,
                    }
                )));
}
