using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>A <see cref="Bench{T}"/> of any pack.</summary>
internal interface IBench
{
    /// <summary>How closely the parts of a log rate must add up to it.</summary>
    double Tolerance { get; }

    FactorPoint Apply(string move, FactorPoint point, int repeats, int seed);
}

/// <summary>A chain that can be put at any point, with that point's counts, and read back after a move.</summary>
internal sealed unsafe class Bench<T> : IBench
    where T : unmanaged, IPack<T>
{
    private readonly FactorPlan plan;
    private readonly FactorSweep<T> sweep;
    private readonly Sheet<T> visited;
    private readonly Sheet<T> homeKeys;
    private readonly Sheet<T> awayKeys;

    public Bench(FactorPlan plan)
    {
        this.plan = plan;
        State = new(new CountBlocks<T>(plan));
        sweep = new(State, targetAcceptance: 0.8);
        visited = State.Counts.NewCells();
        homeKeys = State.Counts.NewSheet(1);
        awayKeys = State.Counts.NewSheet(1);
        for (int d = 0; d < plan.Categories; d++)
        {
            Put(homeKeys, d, 0, -d);
            Put(awayKeys, d, 0, Math.Sin(2 * d));
        }
    }

    public FactorState<T> State { get; }

    public double Tolerance => T.IsSingle ? 1e-3 : 1e-8;

    public FactorPoint Apply(string move, FactorPoint point, int repeats, int seed)
    {
        Load(point);
        var random = new RandomSource(seed);
        for (int i = 0; i < repeats; i++)
        {
            State.Publish();
            Run(move, ref random);
        }

        return Read(point);
    }

    public void Load(FactorPoint point)
    {
        point.Hyperparameters.CopyTo(State.Hyperparameters.OfCategories, 0);
        point.OfFactors.CopyTo(State.Hyperparameters.OfFactors, 0);
        State.Hyperparameters.LogSpread = Math.Log(point.Spread);
        point.Gammas.CopyTo(State.Gammas, 0);
        point.Kappas.CopyTo(State.Kappas, 0);
        point.Shifts.CopyTo(State.Shifts, 0);
        point.Offsets.CopyTo(State.Offsets, 0);
        for (int k = 0; k < plan.Factors; k++)
        {
            point.Values[plan.Categories + k].CopyTo(State.FactorPath(k));
        }

        // The lanes that have no category repeat the last one.
        for (int lane = 0; lane < State.Blocks * T.Count; lane++)
        {
            int d = Math.Min(lane, plan.Categories - 1);
            LoadCells(point, d, lane);
            Copy(point, d, lane, isLoading: true);
        }

        CopyFactors(point, isLoading: true);
        State.Approximation.Add(visited);
        State.Approximation.Refit();
        State.Steps.SetShifts(State.Shifts);
        sweep.TakeUpDampings();
        State.Publish();
    }

    private static void Put(Sheet<T> sheet, int lane, int place, double value) =>
        T.Set(sheet[lane / T.Count] + place, lane % T.Count, value);

    private static void Copy(Sheet<T> sheet, int lane, int place, Span<double> values, bool isLoading, double scale = 1)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (isLoading)
            {
                Put(sheet, lane, place + i, values[i] * scale);
            }
            else
            {
                values[i] = FactorState<T>.Read(sheet, lane, place + i) / scale;
            }
        }
    }

    private static double[][] Like(double[][] rows) => Array.ConvertAll(rows, row => new double[row.Length]);

    private FactorPoint Read(FactorPoint before)
    {
        FactorPoint point = before with
        {
            Hyperparameters = [.. State.Hyperparameters.OfCategories],
            OfFactors = [.. State.Hyperparameters.OfFactors],
            Spread = Math.Exp(State.Hyperparameters.LogSpread),
            Gammas = State.Gammas[..plan.Samples],
            Kappas = State.Kappas[..plan.Samples],
            Shifts = [.. State.Shifts],
            Offsets = State.Offsets[..plan.Samples],
            Volatilities = new double[plan.Categories],
            LogVariances = Like(before.LogVariances),
            Loadings = Like(before.Loadings),
            Noises = Array.ConvertAll(before.Noises, Like),
            Errors = Like(before.Errors),
            Values = Like(before.Values),
        };
        Array.ForEach(sweep.Paths, path => path.Join());
        for (int d = 0; d < plan.Categories; d++)
        {
            Copy(point, d, d, isLoading: false);
            for (int t = 0; t < plan.Samples; t++)
            {
                point.Values[d][t] = FactorState<T>.Read(State.Deviations, d, t) + Math.Log(point.Counts[d][t] + 0.5);
            }
        }

        CopyFactors(point, isLoading: false);
        for (int k = 0; k < plan.Factors; k++)
        {
            State.FactorPath(k).CopyTo(point.Values[plan.Categories + k]);
        }

        return point;
    }

    private void LoadCells(FactorPoint point, int d, int lane)
    {
        for (int t = 0; t < plan.Samples; t++)
        {
            double weight = point.Counts[d][t] + 0.5;
            Put(State.Counts.Weights, lane, t, point.Model.IsAsked(t, d) ? weight : 0);
            Put(State.Counts.LogCounts, lane, t, Math.Log(weight));
            Put(State.Deviations, lane, t, point.Values[d][t] - Math.Log(weight));

            // The approximation may know the counts and nothing else. It is a rough one, and leaves some zeros free.
            Put(visited, lane, t, weight > 1 ? Math.Sin(t + d) / Math.Sqrt(weight) : -1 - (4 * ((t + d) % 4)));
        }
    }

    private void CopyFactors(FactorPoint point, bool isLoading)
    {
        for (int k = 0; k < plan.Factors; k++)
        {
            CopyNoises(point, plan.Categories + k, (State.Blocks * T.Count) + k, isLoading);
        }
    }

    private void Copy(FactorPoint point, int d, int lane, bool isLoading)
    {
        Copy(State.LogVariances, lane, plan.Volatility, point.Volatilities.AsSpan(d, 1), isLoading);
        foreach (PlainGroup group in point.Model.Groups)
        {
            Copy(State.LogVariances, lane, group.Place, point.LogVariances[group.Place].AsSpan(d, 1), isLoading);
        }

        for (int k = 0; k < plan.Factors; k++)
        {
            Copy(State.Coefficients, lane, plan.FirstFactor + k, point.Loadings[k].AsSpan(d, 1), isLoading);
        }

        CopyNoises(point, d, lane, isLoading);
    }

    private void CopyNoises(FactorPoint point, int unit, int lane, bool isLoading)
    {
        Copy(State.Noises, lane, State.NoiseStart, point.Errors[unit], isLoading);
        (int column, int path, int start, int shock) = (0, 0, 0, plan.Layers.Own.States);
        for (int i = 0; i < point.Noises.Length; i++)
        {
            PlainPart part = point.Model.Parts[i];
            for (int section = 0; unit < point.Noises[i].Length && section < part.Sections; section++)
            {
                Span<double> values = point.Noises[i][unit].AsSpan(section * plan.Samples, part.LengthOf(section));
                if (part.IsOwn)
                {
                    int place = State.Steps.Packed.SectionStart(section < part.States ? start++ : shock++);
                    Copy(State.Noises, lane, place, values, isLoading);
                }
                else if (part.ShockGroups.Length > 0)
                {
                    SharedPath<T> shared = sweep.Paths[path];
                    Copy(shared.Noises, lane, shared.Steps.Packed.SectionStart(section), values, isLoading);
                    path += section == part.Sections - 1 ? 1 : 0;
                }
                else
                {
                    double sd = Math.Exp(point.LogVariance(unit, part.GroupOf(section)) / 2);
                    Copy(State.Coefficients, lane, column, values, isLoading, sd);
                    column += values.Length;
                }
            }
        }
    }

    private static (bool, bool, bool, bool, bool) PartsFor(string move) =>
        (move == "given rates", move == "absences", move == "trajectory", move == "variances", move == "typical");

    private void Run(string move, ref RandomSource random)
    {
        const double Rate = 0;
        switch (move)
        {
            case "given rates" or "absences" or "trajectory" or "variances" or "typical":
                sweep.Own.Parts = PartsFor(move);
                sweep.Own.Typical.Parts = (Categories: true, Factors: false);
                sweep.Own.Run(ref random, Rate);
                break;
            case "factor transport":
                sweep.Own.Parts = PartsFor("typical");
                sweep.Own.Typical.Parts = (Categories: false, Factors: true);
                sweep.Own.Run(ref random, Rate);
                break;
            case "shared given rates"
            or "shared trajectory"
            or "shared variances"
            or "shared typical"
            or "shared exchange":
                RunShared(move["shared ".Length..], ref random);
                break;
            case "factors":
                sweep.Factors.Run(ref random, Rate);
                break;
            case "starts":
                sweep.Starts.Run(ref random);
                break;
            case "shifts":
                sweep.Shifts.Run(ref random);
                break;
            case "exchange":
                sweep.Exchange.Run(ref random);
                break;
            case "noise exchange":
                sweep.Exchange.RunOnNoise(ref random);
                break;
            case "collapsed":
                sweep.Collapsed.Run(ref random, visits: 1);
                break;
            case "samples" or "gamma":
                sweep.Samples.Parts = (move == "samples", move == "gamma");
                sweep.Samples.Run(ref random, Rate);
                break;
            case "tails" or "trades":
                sweep.Tails.Parts = (move == "tails", move == "trades" ? 60 : 0);
                sweep.Tails.Run(ref random, Rate);
                break;
            case "columns":
                sweep.Columns.Run(ref random);
                break;
            case "given variances":
                sweep.Typical.GivenVariances(ref random);
                break;
            case "spread":
                sweep.Typical.SpreadGivenVariances(ref random);
                break;
            case "against loadings":
                sweep.Typical.AgainstLoadings(ref random);
                break;
            case "against volatilities":
                sweep.Typical.AgainstVolatilities(ref random);
                break;
            case "against tails":
                sweep.TradeTails(ref random, mayJump: true);
                break;
            case "sorted sweep":
                State.Counts.SortBy(awayKeys);
                sweep.Run(ref random, Rate, mayJump: true);
                State.Counts.SortBy(homeKeys);
                break;
            case "spoilt sweep":
                Array.ForEach([State.Deviations, State.Coefficients, State.LogVariances], SpoilPadding);
                sweep.Run(ref random, Rate, mayJump: true);
                break;
            default:
                Assert.Equal("sweep", move);
                sweep.Run(ref random, Rate, mayJump: true);
                break;
        }
    }

    /// <summary>In a long run, the lanes that have no category may get anywhere.</summary>
    private void SpoilPadding(Sheet<T> sheet)
    {
        for (int lane = plan.Categories; lane < State.Blocks * T.Count; lane++)
        {
            for (int place = 0; place < sheet.Length; place++)
            {
                Put(sheet, lane, place, double.NaN);
            }
        }
    }

    private void RunShared(string part, ref RandomSource random)
    {
        for (int i = 0; i < sweep.Paths.Length; i++)
        {
            sweep.Paths[i].Join();
            if (part == "exchange")
            {
                sweep.SharedExchanges[i].Run(ref random);
            }
            else
            {
                sweep.Shared[i].Parts = PartsFor(part);
                sweep.Shared[i].Run(ref random, rate: 0);
            }

            sweep.Paths[i].Split();
        }
    }
}
