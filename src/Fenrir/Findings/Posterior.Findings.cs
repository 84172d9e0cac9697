namespace Fenrir;

/// <content>What the verdict, the console and the report all need, whatever their coordinates.</content>
public sealed partial class Posterior
{
    private Movement[]? clearMovements;

    internal Presences Presences => field ??= new(Counts);

    internal Movement[] ClearMovements(CancellationToken cancellation) =>
        clearMovements ??= Movement.Clear(this, cancellation);
}
