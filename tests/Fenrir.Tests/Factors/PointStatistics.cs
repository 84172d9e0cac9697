using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>Whose own noises a move leaves drawn.</summary>
internal enum Drawn
{
    Nobody,
    Categories,
    All,
}

/// <summary>One number that says something of a point, and means something only if some noises are drawn.</summary>
internal readonly record struct Statistic(string Name, double Value, Drawn Needs = Drawn.Nobody);

/// <summary>
/// Each term of the joint density, more or less, since a wrong move shows most in how the unknowns go together.
/// </summary>
internal sealed class PointStatistics
{
    private readonly FactorPoint point;
    private readonly PlainModel model;
    private readonly double[][][] states;

    public PointStatistics(FactorPoint point)
    {
        this.point = point;
        model = point.Model;
        states = model.States(point);
        AddVariances();
        AddPair("ln γ", Array.ConvertAll(point.Gammas, Math.Log));
        AddPair("ln κ", Array.ConvertAll(point.Kappas, Math.Log));
        AddPair("shift scales", Array.ConvertAll(point.Shifts, Math.Log));
        AddLikelihood();
        AddResiduals("categories", 0, model.Categories, Drawn.Categories);
        AddResiduals("factors", model.Categories, model.Units, Drawn.All);
        for (int part = 0; part < model.Parts.Length; part++)
        {
            for (int section = 0; section < model.Parts[part].Sections; section++)
            {
                AddNoises(part, section);
            }
        }
    }

    public List<Statistic> All { get; } = new(128);

    /// <summary>How far the parts of any value are from adding up to it, relative to the largest value.</summary>
    public double Discrepancy(Drawn drawn)
    {
        int units = drawn switch
        {
            Drawn.All => model.Units,
            Drawn.Categories => model.Categories,
            _ => 0,
        };
        (double worst, double largest) = (0, 1);
        for (int unit = 0; unit < units; unit++)
        {
            for (int t = 0; t < model.Stops; t++)
            {
                double sum = model.Mean(point, states, unit, t) + point.Errors[unit][t];
                worst = Math.Max(worst, Math.Abs(point.Values[unit][t] - sum));
                largest = Math.Max(largest, Math.Abs(sum));
            }
        }

        return worst / largest;
    }

    private static double Tamed(double standard) => Math.Log(1 + (standard * standard));

    private void AddPair(string name, double[] values, Drawn needs = Drawn.Nobody)
    {
        (double sum, double squares) = (0, 0);
        foreach (double value in values)
        {
            (sum, squares) = (sum + value, squares + (value * value));
        }

        All.Add(new(name, sum, needs));
        All.Add(new(name, squares, needs));
    }

    private void AddVariances()
    {
        AddPair("spread", [Math.Log(point.Spread)]);
        AddPair("volatility", point.Volatilities);
        AddPair(
            "loadings",
            [.. point.Loadings.SelectMany(row => row.Select((value, d) => value / Math.Exp(point.Volatilities[d] / 2)))]
        );
        foreach (int place in model.Design.Space.Parameters.Learned)
        {
            Prior prior = model.Priors[place];
            AddPair("typical", [point.Hyperparameters[place] - prior.ToUnbounded(prior.Centre)]);
        }

        foreach (PlainGroup group in model.Groups)
        {
            double typical = model.TypicalOf(point.Hyperparameters, group);
            double[] departures =
            [
                .. point
                    .LogVariances[group.Place]
                    .Select(
                        (value, d) =>
                            group.Varies ? (value - typical - point.Volatilities[d]) / point.Spread : value - typical
                    ),
            ];
            AddPair("departures", departures);
            All.Add(
                new("departures by volatility", group.Varies ? Elementwise.Dot(departures, point.Volatilities) : 0)
            );
            if (group.FactorPrior is { } prior)
            {
                AddPair("factors' variance", [point.OfFactors[group.Place] - Math.Log(prior.Centre)]);
            }
        }
    }

    private void AddLikelihood()
    {
        double[] totals = new double[model.Stops];
        (double deviance, double ofZeros) = (0, 0);
        for (int t = 0; t < model.Stops; t++)
        {
            for (int d = 0; d < model.Categories; d++)
            {
                (double count, double log) = (point.Counts[d][t], point.Values[d][t]);
                double excess = model.IsAsked(t, d) ? Math.Exp(log) - count : 0;
                deviance += excess - (count * (log - Math.Log(Math.Max(count, 1))));
                ofZeros += count == 0 ? log : 0;
                totals[t] += excess / Math.Sqrt(model.Design.Observed[t].Total);
            }
        }

        AddPair("total rate", totals);
        All.Add(new("deviance", deviance));
        All.Add(new("zeros", ofZeros));
        All.Add(new("offsets", point.Offsets.Sum()));
    }

    /// <summary>The steps of the own states plus ε, whose sum is known even where the two are stale.</summary>
    private void AddResiduals(string name, int firstUnit, int endUnit, Drawn needs)
    {
        double[] errors = new double[(endUnit - firstUnit) * model.Stops];
        double[] common = new double[model.Stops];
        (double roughness, double persistence, double withTails) = (0, 0, 0);
        for (int unit = firstUnit, cell = 0; unit < endUnit; unit++)
        {
            double VarianceOf(int section) =>
                model.Walk is null ? 0 : Math.Exp(point.LogVariance(unit, model.Walk.GroupOf(section)));
            (double start, double walk) = (VarianceOf(0), VarianceOf(model.Walk?.States ?? 0));
            (double last, double lastVariance, double lastStep) = (0, 0, 0);
            for (int t = 0; t < model.Stops; t++)
            {
                (last, lastVariance) = model.BeginsSeries(t) ? (0, start) : (last, lastVariance);
                double residual = point.Values[unit][t] - model.Mean(point, states, unit, t, withOwn: false);
                double sd = model.NoiseSd(point, unit, t);
                double ofWalk = walk * point.Kappas[t] * (model.Walk?.GapAt(t) ?? 0);
                double step = (residual - last) / Math.Sqrt(lastVariance + ofWalk + (sd * sd));
                roughness += Tamed(step);
                withTails += Tamed(step) * Math.Log(point.Gammas[t] / point.Kappas[t]);
                persistence += Math.Tanh(step * lastStep);
                common[t] += step;
                errors[cell++] = point.Errors[unit][t] / sd;
                (last, lastVariance, lastStep) = (residual, sd * sd, step);
            }
        }

        All.AddRange([
            new(name, roughness),
            new(name, withTails),
            new(name, persistence),
            new(name, common.Sum(Tamed)),
        ]);
        AddPair("ε", errors, needs);
    }

    /// <summary>The size of a section's noises, and of what the categories have in common.</summary>
    private void AddNoises(int part, int section)
    {
        double[][] noises = point.Noises[part];
        (double ofCategories, double ofFactors, double ofSums) = (0, 0, 0);
        for (int i = 0; i < model.Parts[part].LengthOf(section); i++)
        {
            double sum = 0;
            for (int unit = 0; unit < noises.Length; unit++)
            {
                double z = noises[unit][(section * model.Stops) + i];
                (sum, ofCategories, ofFactors) =
                    unit < model.Categories
                        ? (sum + z, ofCategories + (z * z), ofFactors)
                        : (sum, ofCategories, ofFactors + (z * z));
            }

            ofSums += sum * sum;
        }

        Drawn needs = model.Parts[part].IsOwn ? Drawn.Categories : Drawn.Nobody;
        All.AddRange([
            new("noises", ofCategories, needs),
            new("common noises", ofSums, needs),
            new("factors' noises", ofFactors, Drawn.All),
        ]);
    }
}
