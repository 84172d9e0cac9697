namespace Fenrir;

/// <summary>
/// How far each harmonic of a layer has turned at each step. Its shocks are the same in every direction, so its states
/// can be kept as they would be had it not turned, with the turning put into F. The filter then has no G to apply.
/// </summary>
internal sealed class SeasonPhases
{
    private readonly (double Sin, double Cos)[,] phases;

    public SeasonPhases(Schedule schedule, int[] kinds, int[] runEnds)
    {
        Pairs =
        [
            .. from part in schedule.Space.Parts
            where part.Component is SeasonComponent
            from harmonic in Enumerable.Range(0, part.States / 2)
            select part.FirstState + (2 * harmonic),
        ];
        double[][] angles = AnglesOfKinds(schedule);
        phases = new (double, double)[kinds.Length, Pairs.Length];
        int step = 0;
        foreach (int end in runEnds)
        {
            double[] turned = new double[Pairs.Length];
            for (; step < end; step++)
            {
                for (int pair = 0; pair < Pairs.Length; pair++)
                {
                    turned[pair] += kinds[step] == StateLayer.Still ? 0 : angles[kinds[step]][pair];
                    phases[step, pair] = Math.SinCos(turned[pair]);
                }
            }
        }
    }

    /// <summary>The first state of each harmonic.</summary>
    public int[] Pairs { get; }

    public (double Sin, double Cos) this[int step, int pair] => phases[step, pair];

    public bool Turns(int state) => Pairs.Contains(state) || Pairs.Contains(state - 1);

    private double[][] AnglesOfKinds(Schedule schedule)
    {
        var moves = new UnitMoves(schedule);
        double[] central = schedule.Parameters.Central();
        double[][] angles = new double[Pairs.Length > 0 ? schedule.KindCount : 0][];
        for (int kind = 0; kind < angles.Length; kind++)
        {
            moves.Evaluate(kind, central, variance: -1);
            angles[kind] = Array.ConvertAll(Pairs, first =>
                Math.Atan2(moves.Turn(first, first + 1), 1 + moves.Turn(first, first))
            );
        }

        return angles;
    }
}
