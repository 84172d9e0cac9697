using MathNet.Numerics.LinearAlgebra;

namespace Fenrir.Kernels.Tests;

/// <summary>Each has passes of its own.</summary>
internal enum Shape
{
    Walk,
    FullPair,
    SparsePair,
    ThreeStates,
    WalkAndStatics,
    PairAndStatics,
    ThreeAndStatics,
    Statics,
}

/// <summary>A random model in each lane of a <see cref="PackSmoother{T}"/>, beside its dense matrices.</summary>
internal sealed unsafe class DenseSmoother<T>
    where T : unmanaged, IPack<T>
{
    // A run of one step, and more steps in all than one band of the Gram matrix.
    private static readonly int[] RunEnds = [20, 21, 51];
    private static readonly double Tolerance = T.IsSingle ? 2e-4 : 1e-11;

    private readonly Random random = new(1);
    private readonly int columns;
    private readonly PackSteps steps;
    private readonly PackSmoother<T> smoother;
    private readonly Sheet<T> table;
    private readonly Matrix<double> regressors;

    public DenseSmoother(Shape shape, int columns)
    {
        this.columns = columns;
        bool isWalk = shape is Shape.Walk or Shape.WalkAndStatics;
        int[] oneRun = RunEnds[^1..];
        SparseEntry[] shocks = [new(0, 0), new(0, 1), new(1, 1)];
        steps = shape switch
        {
            Shape.Walk => new(RunEnds, 1, [], [new(0, 0)]) { IsWalk = true },
            Shape.FullPair => new(RunEnds, 2, [new(0, 0), new(0, 1), new(1, 0), new(1, 1)], [.. shocks, new(1, 2)]),
            Shape.SparsePair => new(RunEnds, 2, [new(1, 1)], [new(0, 0)]),
            Shape.WalkAndStatics => new(oneRun, 5, [], [new(0, 0)]) { IsWalk = true },
            Shape.PairAndStatics => new(oneRun, 4, [new(0, 1)], shocks),
            Shape.ThreeAndStatics => new(oneRun, 4, [new(1, 2)], shocks),
            Shape.Statics => new(oneRun, 2, [], []),
            _ => new(RunEnds, 3, [new(0, 1), new(1, 1), new(1, 2), new(2, 1)], [.. shocks, new(2, 2)]),
        };
        for (int t = 0; t < steps.Count; t++)
        {
            Fill(steps.Observations.Row(t), -1, 1);
            steps.Observations[t][0] = isWalk ? 1 : steps.Observations[t][0];
            Fill(steps.Turns.Row(t)[..^1], -0.4, 0.3);
            Fill(steps.Shocks.Row(t)[..^1], 0, t % 5 == 3 ? 0 : 1);
        }

        Fill(steps.NoiseScales.Row(0), 0.5, 2);
        smoother = new(steps, columns);
        RandomPacks(steps.Sections + columns, 0.3, 1.5)
            .Row(0)
            .CopyTo(new Span<T>(smoother.Sds, steps.Sections + columns));
        table = PackProducts<T>.NewTable(steps.Count, columns);
        regressors = Matrix<double>.Build.Dense(steps.Count, columns, (_, _) => (float)(random.NextDouble() - 0.5));
        foreach ((int t, int k, double value) in regressors.EnumerateIndexed())
        {
            T.Set(table.First, (t * columns) + k, value);
        }
    }

    public void Check()
    {
        Sheet<T> extra = RandomPacks(steps.Count, 0, 2);
        Sheet<T> values = RandomPacks(steps.Count, -3, 3);
        Sheet<T> noises = RandomPacks(steps.NoiseLength, -2, 2);
        foreach (int lane in new[] { 0, T.Count - 1 })
        {
            Matrix<double> a = MapOfNoises(lane);
            Vector<double> y = Read(values, lane);
            Matrix<double> given = (a * a.Transpose()) + Matrix<double>.Build.DenseOfDiagonalVector(Read(extra, lane));
            Vector<double> variances = Read(smoother.ColumnSds, columns, lane).PointwisePower(2);
            Matrix<double> scaled = regressors.MapIndexed((_, k, value) => value * variances[k]);
            var factor = (given + (scaled * regressors.Transpose())).Cholesky();
            Vector<double> weights = factor.Solve(y);

            T logDeterminant = smoother.Factor(extra.First, table.First, columns);
            var found = new Sheet<T>(steps.Count);
            smoother.Solve(values.First, found.First);
            T misfit = smoother.Misfit();
            Expect.Close(factor.DeterminantLn, T.Get(&logDeterminant, lane), Tolerance, "ln |S|");
            Expect.Close(y * weights, T.Get(&misfit, lane), Tolerance, "misfit");
            Expect.Close(weights, Read(found, lane), Tolerance, "S⁻¹y");
            Expect.Close(weights * scaled, Read(smoother.Coefficients, columns, lane), Tolerance, "β");

            Sheet<T> information = smoother.Information(extra.First, table.First, columns);
            Matrix<double> expected = regressors.Transpose() * given.Cholesky().Solve(regressors);
            for (int k = 0; k < columns; k++)
            {
                Expect.Close(expected.Row(k).Take(k + 1), Read(information[k], k + 1, lane), Tolerance, "X'S⁻¹X");
            }

            GC.KeepAlive(information);
            smoother.Simulate(noises.First, found.First);
            Expect.Close(a * Read(noises, lane), Read(found, lane), Tolerance, "Az");
            Vector<double> sum = Read(noises, lane) + (y * a);
            smoother.AddAdjoint(values.First, noises.First);
            Expect.Close(sum, Read(noises, lane), Tolerance, "z + A'y");
            CheckDraw(a, values, lane);
        }

        GC.KeepAlive(extra);
    }

    private static Vector<double> Read(T* packs, int count, int lane) =>
        Vector<double>.Build.Dense(count, i => T.Get(packs + i, lane));

    private static Vector<double> Read(Sheet<T> sheet, int lane)
    {
        Vector<double> values = Read(sheet.First, sheet.Length, lane);
        GC.KeepAlive(sheet);
        return values;
    }

    /// <summary>A draw given y is the draw from the prior, moved the least way that gives y.</summary>
    private void CheckDraw(Matrix<double> a, Sheet<T> values, int lane)
    {
        var noises = new Sheet<T>(steps.NoiseLength);
        var work = new Sheet<T>(steps.Count);
        var source = new RandomSource(1);
        smoother.DrawNoises(ref source, noises.First);
        Vector<double> prior = Read(noises, lane);
        source = new RandomSource(1);
        smoother.DrawNoisesGiven(ref source, values.First, smoother.Exact, noises.First, work.First);
        GC.KeepAlive(work);
        Vector<double> expected = prior + ((a * a.Transpose()).Cholesky().Solve(Read(values, lane) - (a * prior)) * a);
        Expect.Close(expected, Read(noises, lane), Tolerance, "z given y");
    }

    /// <summary>A, from the recursion on matrices that give each state from all the noises.</summary>
    private Matrix<double> MapOfNoises(int lane)
    {
        Vector<double> sds = Read(smoother.Sds, steps.Sections, lane);
        Matrix<double> a = Matrix<double>.Build.Dense(steps.Count, steps.NoiseLength);
        for (int run = 0, t = 0; run < steps.RunEnds.Length; run++)
        {
            Matrix<double> states = Matrix<double>.Build.Dense(steps.States, steps.NoiseLength, (state, place) =>
                place == steps.SectionStart(state) + run ? sds[state] : 0
            );
            for (; t < steps.RunEnds[run]; t++)
            {
                Matrix<double> g = Matrix<double>.Build.DenseIdentity(steps.States);
                foreach ((int i, (int row, int column)) in steps.TurnEntries.Index())
                {
                    g[row, column] += steps.Turns[t][i];
                }

                states = g * states;
                foreach ((int i, (int row, int column)) in steps.ShockEntries.Index())
                {
                    int section = steps.States + column;
                    states[row, steps.SectionStart(section) + t] += sds[section] * steps.Shocks[t][i];
                }

                a.SetRow(t, Vector<double>.Build.Dense(steps.Observations.Row(t).ToArray()) * states);
                a[t, steps.SectionStart(steps.NoiseSection) + t] = sds[steps.NoiseSection] * steps.NoiseScales.First[t];
            }
        }

        return a;
    }

    private void Fill(Span<double> values, double least, double most)
    {
        foreach (ref double value in values)
        {
            value = least + ((most - least) * random.NextDouble());
        }
    }

    private Sheet<T> RandomPacks(int count, double least, double most)
    {
        var sheet = new Sheet<T>(count);
        double[] lanes = new double[T.Count];
        foreach (ref T pack in sheet.Row(0))
        {
            Fill(lanes, least, most);
            pack = Lanes<T>.Read(lanes, 0);
        }

        return sheet;
    }
}
