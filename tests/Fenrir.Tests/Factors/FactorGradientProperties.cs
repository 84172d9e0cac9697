using Fenrir.Kernels;
using FsCheck;
using Pack = Fenrir.Kernels.PortablePack<double>;

namespace Fenrir.Tests.Factors;

public unsafe class FactorGradientProperties
{
    private const double Step = 1e-5;

    [SeededProperty(MaxTest = 300)]
    public void The_force_on_a_cell_equals_finite_differences(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        double count = Math.Floor(Math.Exp(12 * random.NextDouble() * random.Next(2))) - 1;
        bool isAsked = count > 0 || random.Next(3) > 0;
        double sd = 1 / Math.Sqrt(count + 0.5);
        double Near() => sd * ((8 * random.NextDouble()) - 5);
        (double deviation, double pseudo, double precision) = (Near(), Near(), 2 * random.NextDouble() / (sd * sd));
        Pack weight = Pack.Of(isAsked ? count + 0.5 : 0);
        double Remainder(double at) =>
            First(
                CountBlocks<Pack>.Remainder(
                    weight,
                    Pack.Of(at),
                    PackMath<Pack>.ExpTail(Pack.Of(at)),
                    Pack.Of(precision),
                    Pack.Of(pseudo)
                )
            );

        double force = First(
            CellTrajectory<Pack>.Force(weight, Pack.Of(deviation), Pack.Of(precision), Pack.Of(pseudo))
        );
        double slope = (Remainder(deviation + (Step * sd)) - Remainder(deviation - (Step * sd))) / (2 * Step);
        Expect.Close(slope, force * sd, 1e-7);

        // And the remainder is that of the Poisson likelihood.
        double Plain(double at) =>
            (isAsked ? ((count + 0.5) * Math.Exp(at)) - (count * at) : 0)
            - (precision * (at - pseudo) * (at - pseudo) / 2);
        Expect.Close(Plain(deviation) - Plain(0), Remainder(deviation) - Remainder(0), 1e-8);
    }

    [SeededProperty(MaxTest = 40)]
    public void The_gradient_of_a_sample_equals_finite_differences(DoNotSize<uint> seed, bool hasStepped)
    {
        var random = new Random((int)seed.Item);
        string scene = random.GetItems(["level", "one series", "many factors"], 1)[0];
        FactorPoint point = Scenes.DrawsOf(scene)[random.Next(Scenes.DrawCount)];
        PlainModel model = point.Model;
        var bench = new Bench<Pack>(new FactorPlan(model.Design));
        bench.Load(point);
        int t = random.Next(Math.Min(Pack.Count, model.Stops));
        double[] change =
        [
            .. Enumerable.Range(0, model.Factors + 1).Select(_ => hasStepped ? 0.4 * (random.NextDouble() - 0.5) : 0),
        ];
        double gamma = point.Gammas[t];
        double factorVariance = gamma * Math.Exp(point.OfFactors[model.Noise]);

        var move = new SampleMove<Pack>(bench.State);
        fixed (Pack* packs = Array.ConvertAll(change, Pack.Of))
        {
            Pack* gradient = move.GradientAfter(packs, Pack.Of(gamma), Pack.Of(1 / factorVariance));
            for (int k = 0; k < change.Length; k++)
            {
                Expect.Close(
                    (LogDensity(k, Step) - LogDensity(k, -Step)) / (2 * Step),
                    Pack.Get(gradient + k, t),
                    1e-5
                );
            }
        }

        GC.KeepAlive(move);

        // Each cell follows its mean by the share 1 / (1 + hγV), and its noise takes up the rest.
        double LogDensity(int place, double more)
        {
            double[] step = [.. change];
            step[place] += more;
            double sum =
                -step.Skip(1).Select((own, k) => Math.Pow(point.Errors[model.Categories + k][t] + own, 2)).Sum()
                / (2 * factorVariance);
            for (int d = 0; d < model.Categories; d++)
            {
                double variance = gamma * Math.Exp(point.LogVariances[model.Noise][d]);
                double share =
                    1 / (1 + (FactorState<Pack>.Read(bench.State.Approximation.Precisions, d, t) * variance));
                double ofMean = step[0] + point.Loadings.Select((row, k) => row[d] * step[k + 1]).Sum();
                double log = point.Values[d][t] + (share * ofMean);
                sum += model.IsAsked(t, d) ? (point.Counts[d][t] * log) - Math.Exp(log) : 0;
                sum -= Math.Pow(point.Errors[d][t] + ((share - 1) * ofMean), 2) / (2 * variance);
            }

            return sum;
        }
    }

    private static double First(Pack pack) => Pack.Get(&pack, 0);
}
