using Fenrir.Kernels;
using Xunit.Abstractions;

namespace Fenrir.Tests.Factors;

/// <summary>
/// States that are drawn given what a fit keeps of an exact draw must go with it as its own states do: at the samples,
/// between and after them, in a new series, and in a group that has no counts.
/// </summary>
public class StateDrawerTests(ITestOutputHelper output)
{
    private const double LargestLogRate = 1000;

    [Theory]
    [InlineData("level")]
    [InlineData("one series")]
    [InlineData("trend")]
    [InlineData("shared")]
    [InlineData("many factors")]
    [InlineData("no own states")]
    [InlineData("shifts")]
    [InlineData("still season")]
    public void Drawn_states_are_like_the_true_ones(string scene) => Assert.InRange(Shift(scene), 0, PairedShift.Limit);

    [Fact]
    public void States_that_are_drawn_without_their_jumps_are_caught() =>
        Assert.InRange(Shift("level", draw => draw.Kappas.Fill(1)), PairedShift.Limit, double.MaxValue);

    [Fact]
    public void Shifts_that_are_drawn_without_their_scales_are_caught() =>
        Assert.InRange(Shift("shifts", draw => Array.Fill(draw.Shifts, 1)), PairedShift.Limit, double.MaxValue);

    private static Schedule WithOtherTimes(Design design)
    {
        static Occasion At(double time, string series, string arm) =>
            new(time, series, Scenes.CovariatesOf(arm, isFed: true));
        Occasion[] wanted =
        [
            At(3, "A", "a"),
            At(4, "A", "a"),
            At(9, "A", "a"),
            At(12, "A", "a"),
            At(3, "D", "b"),
            At(4, "D", "b"),
            At(4, "E", "a"),
        ];
        return new Timeline(design, wanted).Schedule;
    }

    /// <summary>The point as a fit would keep it, and read it back.</summary>
    private static FactorDraw Kept(FactorPlan plan, FactorPoint point, double[][][] states)
    {
        PlainModel model = point.Model;
        var draw = new FactorDraw(plan);
        point.OfFactors.CopyTo(draw.Hyperparameters.OfFactors, 0);
        model.Shift?.SampledCopies.Select(copy => point.Shifts[copy]).ToArray().CopyTo(draw.Shifts, 0);
        foreach ((int place, double[] values) in point.LogVariances.Append(point.Volatilities).Index())
        {
            values.CopyTo(draw.LogVariances.Row(place));
        }

        IEnumerable<double[]> starts =
            from at in model.Parts.Index()
            where at.Item is { IsOwn: false, ShockGroups: [] }
            from copy in at.Item.SampledCopies
            select point
                .Noises[at.Index]
                .Select((z, d) => z[copy] * Math.Exp(point.LogVariance(d, at.Item.GroupOf(0)) / 2))
                .ToArray();
        foreach ((int column, double[] values) in starts.Concat(point.Loadings).Index())
        {
            values.CopyTo(draw.Coefficients.Row(column));
        }

        double[][][] shared = [.. states.Where((_, i) => model.Parts[i] is { IsOwn: false, ShockGroups.Length: > 0 })];
        foreach ((int sample, int t) in model.Samples.Index())
        {
            (draw.Offsets[sample], draw.Gammas[sample], draw.Kappas[sample]) = (
                point.Offsets[t],
                point.Gammas[t],
                point.Kappas[t]
            );
            for (int k = 0; k < model.Factors; k++)
            {
                draw.FactorPath(k)[sample] = point.Values[model.Categories + k][t];
            }

            for (int d = 0; d < model.Categories; d++)
            {
                // A cell that was not asked about must play no part.
                double weight = plan.Design.Observed[sample].Counts[d] + 0.5;
                draw.Deviations[sample, d] = model.IsAsked(sample, d)
                    ? (point.Values[d][t] - Math.Log(weight)) * Math.Sqrt(weight)
                    : 50;
                for (int layer = 0; layer < shared.Length; layer++)
                {
                    draw.SharedSignals[(layer * plan.Samples) + sample, d] = shared[layer][d][t];
                }
            }
        }

        float[] kept = new float[FactorDraw.WidthFor(plan)];
        draw.Write(kept);
        draw.Read(kept);
        return draw;
    }

    /// <summary>The size of each state at each stop, of its last step, and of each sample's noise.</summary>
    private static List<Statistic> Describe(FactorPoint point, Func<int, int, int, int, double> ratio)
    {
        PlainModel model = point.Model;
        int last = model.Categories - 1;
        List<Statistic> all = [];
        double withJumps = 0;
        for (int t = 0; t < model.Stops; t++)
        {
            int sample = Array.IndexOf(model.Samples, t);
            double[] noise = [.. point.Values.Take(last).Select(row => row[t] - point.Values[last][t])];
            foreach ((int i, PlainPart part) in model.Parts.Index())
            {
                for (int state = 0; state < part.States; state++)
                {
                    (double size, double step) = (0, 0);
                    for (int d = 0; d < last; d++)
                    {
                        double value = ratio(i, state, t, d);
                        size += Math.Abs(value);
                        step += Math.Abs(value - ratio(i, state, Math.Max(0, t - 1), d));
                        noise[d] -= state == 0 ? part.WeightAt(t) * value : 0;
                    }

                    all.AddRange([new("state", size), new("step", step)]);
                    withJumps +=
                        part == model.Walk && state == 0 && sample >= 0
                            ? Math.Log(0.01 + step) * Math.Log(point.Kappas[t])
                            : 0;
                }
            }

            // Elsewhere the true value would give away the true states.
            bool isKept = sample >= 0 && model.Design.Observed[sample].Unasked.IsEmpty;
            all.Add(new("noise", isKept ? noise.Sum(Math.Abs) : 0));
        }

        all.Add(new("steps by κ", withJumps));
        return all;
    }

    private double Shift(string scene, Action<FactorDraw>? spoil = null)
    {
        Design design = Scenes.DesignOf(scene);
        Schedule schedule = WithOtherTimes(design);
        var plan = new FactorPlan(design);
        var model = new PlainModel(design, schedule);
        IStateDrawer drawer = FactorLanes.For(plan, isSingle: false).NewDrawer(schedule);
        int[] points = [.. schedule.Steps().Select(at => schedule.Series[at.Series].PointAfter(at.Step))];
        var before = new List<Statistic>[Scenes.DrawCount];
        var after = new List<Statistic>[before.Length];
        var random = new RandomSource(-1);

        // A Cauchy shift can give log rates that no table could, and that a kept draw has no room for.
        IEnumerable<FactorPoint> draws = Enumerable
            .Range(0, int.MaxValue)
            .Select(model.Draw)
            .Where(point => model.Samples.All(t => point.Values.All(row => Math.Abs(row[t]) < LargestLogRate)));
        foreach ((int i, FactorPoint point) in draws.Take(before.Length).Index())
        {
            double[][][] states = model.States(point);
            double Logit(int part, int place, int d)
            {
                double sum = states[part][d][place];
                for (int k = 0; model.Parts[part].IsOwn && k < model.Factors; k++)
                {
                    sum += point.Loadings[k][d] * states[part][model.Categories + k][place];
                }

                return sum;
            }

            before[i] = Describe(point, (part, state, t, d) =>
                Logit(part, (state * model.Stops) + t, d) - Logit(part, (state * model.Stops) + t, model.Categories - 1)
            );
            FactorDraw draw = Kept(plan, point, states);
            spoil?.Invoke(draw);
            drawer.Draw(
                ref random,
                draw,
                [.. model.Priors.Zip(point.Hyperparameters, (prior, value) => prior.FromUnbounded(value))]
            );
            after[i] = Describe(point, (part, state, t, d) =>
                drawer.StatesAt(points[t])[model.Parts[part].FirstState + state, d]
            );
        }

        PairedShift shift = PairedShift.Largest(before, after);
        output.WriteLine($"{shift.Errors:F1} standard errors in {shift.Name}");
        return shift.Errors;
    }
}
