using Fenrir.Kernels;

namespace Fenrir.Tests;

internal sealed record PlainGroup(int Place, bool IsRatio, bool Varies, Prior FactorPrior, bool IsSkewed = false);

/// <summary>The factor model run forwards from its definition, with none of the family's own code.</summary>
internal sealed class PlainModel
{
    private readonly Stop[] stops;

    /// <param name="design">Its totals are used, and not its counts.</param>
    /// <param name="schedule">The samples, and any other times.</param>
    public PlainModel(Design design, Schedule schedule)
    {
        Design = design;
        stops = schedule.Stops;
        Occasion[] occasions = Array.ConvertAll(stops, stop => stop.Occasion);
        Parts = [.. design.Space.Parts.Select(part => new PlainPart(design, part, occasions))];
        Samples = [.. Enumerable.Range(0, Stops).Where(t => stops[t].Observed)];
        Factors = design.Space.Model.Covariance.Factors.Value;
        PlainGroup noise = new(Noise, IsRatio: false, Varies: true, ForFactors(Noise));
        Groups = [.. Parts.SelectMany(GroupsOf).Prepend(noise).DistinctBy(group => group.Place)];
        GroupAt = [.. Priors.Select((_, place) => Array.Find(Groups, group => group.Place == place))];
        Walk = Array.Find(Parts, part => part is { IsOwn: true, IsLevel: true });
    }

    public Design Design { get; }

    public PlainPart[] Parts { get; }

    /// <summary>The part that κ scales, if any.</summary>
    public PlainPart Walk { get; }

    /// <summary>The series' own level shift, if any.</summary>
    public PlainPart Shift => Array.Find(Parts, part => part.IsShift);

    public PlainGroup[] Groups { get; }

    public PlainGroup[] GroupAt { get; }

    /// <summary>The stop of each sample.</summary>
    public int[] Samples { get; }

    public int Factors { get; }

    public int Categories => Design.Categories;

    public int Units => Categories + Factors;

    public int Stops => stops.Length;

    public int Noise => Design.Space.Parameters.ScaleIndex;

    public Prior[] Priors => Design.Space.Parameters.Priors;

    public bool BeginsSeries(int stop) => stop == 0 || stops[stop].Occasion.Series != stops[stop - 1].Occasion.Series;

    public bool IsAsked(int sample, int category) => !Design.Observed[sample].Unasked.Contains(category);

    public double TypicalOf(double[] values, PlainGroup group) =>
        values[group.Place] + (group.IsRatio ? values[Noise] : 0);

    public double NoiseSd(FactorPoint point, int unit, int stop) =>
        Math.Sqrt(
            point.Gammas[stop] * Scenes.WeightOf(stops[stop].Occasion) * Math.Exp(point.LogVariance(unit, Noise))
        );

    /// <summary>By part, unit, and then state and stop.</summary>
    public double[][][] States(FactorPoint point) => [.. Parts.Select((part, i) => part.Run(point, point.Noises[i]))];

    /// <summary>What a unit's value would be without its ε, and perhaps without its own states.</summary>
    public double Mean(FactorPoint point, double[][][] states, int unit, int stop, bool withOwn = true)
    {
        double sum = unit < Categories ? point.Offsets[stop] : 0;
        for (int i = 0; i < Parts.Length; i++)
        {
            bool counts = Parts[i].IsOwn ? withOwn : unit < Categories;
            sum += counts ? Parts[i].WeightAt(stop) * states[i][unit][stop] : 0;
        }

        for (int k = 0; unit < Categories && k < Factors; k++)
        {
            sum += point.Loadings[k][unit] * point.Values[Categories + k][stop];
        }

        return sum;
    }

    /// <summary>An exact draw of everything, and so of the posterior given its own counts.</summary>
    public FactorPoint Draw(int seed)
    {
        var random = new RandomSource(seed);
        double[] Normals(int count) => [.. Enumerable.Range(0, count).Select(_ => NormalSampler.Next(ref random))];
        double[][] Rows(int rows, int count) => [.. Enumerable.Range(0, rows).Select(_ => Normals(count))];
        double Tail() => Prior.InverseGamma(2, 2).Draw(ref random);
        double ShiftScale() => Math.Sqrt(Prior.InverseGamma(0.5, 0.5).Draw(ref random));

        double[] hyperparameters = Array.ConvertAll(Priors, prior => prior.ToUnbounded(prior.Draw(ref random)));
        double spread = Prior.LogNormal(0, 0.3).Draw(ref random);
        double[] volatilities = Normals(Categories);
        double[] VariancesOf(PlainGroup group) =>
            group is null
                ? new double[Categories]
                :
                [
                    .. Normals(Categories)
                        .Select(z =>
                            group.IsSkewed && random.NextUniform() < 0.3 ? (4.5 + (3 * z)) / spread
                            : group.IsRatio && random.NextUniform() < 0.05 ? 2 * z / spread
                            : z
                        )
                        .Select(
                            (z, d) =>
                                TypicalOf(hyperparameters, group) + (group.Varies ? volatilities[d] + (spread * z) : 0)
                        ),
                ];
        var point = new FactorPoint(this)
        {
            Hyperparameters = hyperparameters,
            OfFactors = Array.ConvertAll(GroupAt, group => Math.Log(group?.FactorPrior?.Draw(ref random) ?? 1)),
            Spread = spread,
            Volatilities = volatilities,
            LogVariances = Array.ConvertAll(GroupAt, VariancesOf),
            Loadings = Array.ConvertAll(Rows(Factors, Categories), row =>
                row.Select((z, d) => z * Math.Exp(volatilities[d] / 2)).ToArray()
            ),
            Gammas = Array.ConvertAll(stops, _ => Tail()),
            Kappas = Array.ConvertAll(stops, _ => Tail()),
            Shifts = [.. Enumerable.Range(0, Shift?.Copies ?? 0).Select(_ => ShiftScale())],
            Offsets = new double[Stops],
            Noises = Array.ConvertAll(Parts, part => Rows(part.IsOwn ? Units : Categories, part.Sections * Stops)),
            Errors = Rows(Units, Stops),
            Values = [.. Enumerable.Range(0, Units).Select(_ => new double[Stops])],
            Counts = [.. Enumerable.Range(0, Categories).Select(_ => new double[Samples.Length])],
        };

        // One κ serves the whole gap before a sample, and one all that follows a series' last.
        for (int t = Stops - 2; t >= 0; t--)
        {
            point.Kappas[t] = point.Kappas[stops[t].Observed || BeginsSeries(t + 1) ? t : t + 1];
        }

        WriteValues(point);
        for (int sample = 0; sample < Samples.Length; sample++)
        {
            DrawCounts(ref random, point, sample);
        }

        return point;
    }

    private void WriteValues(FactorPoint point)
    {
        double[][][] states = States(point);
        for (int unit = Units - 1; unit >= 0; unit--)
        {
            for (int t = 0; t < Stops; t++)
            {
                point.Errors[unit][t] *= NoiseSd(point, unit, t);
                point.Values[unit][t] = Mean(point, states, unit, t) + point.Errors[unit][t];
            }
        }
    }

    /// <summary>Under the offset's flat prior, the sum of the rates is Gamma(total, 1).</summary>
    private void DrawCounts(ref RandomSource random, FactorPoint point, int sample)
    {
        int t = Samples[sample];
        long total = Design.Observed[sample].Total;
        double[] logits =
        [
            .. point.Values.Take(Categories).Select((row, d) => IsAsked(sample, d) ? row[t] : double.NegativeInfinity),
        ];
        double largest = logits.Max();
        double logSum = largest + Math.Log(logits.Sum(logit => Math.Exp(logit - largest)));
        double[] counts = Array.ConvertAll(logits, logit => Math.Exp(logit - logSum));
        CountSampler.Multinomial(ref random, total, counts);
        point.Offsets[t] = -Math.Log(Prior.InverseGamma(total, 1).Draw(ref random)) - logSum;
        for (int d = 0; d < Categories; d++)
        {
            point.Counts[d][sample] = counts[d];
            point.Values[d][t] += point.Offsets[t];
        }
    }

    private Prior ForFactors(int place) => Prior.LogNormal(Math.Log(Priors[place].Centre) - 2, 2.5);

    private IEnumerable<PlainGroup> GroupsOf(PlainPart part) =>
        [
            .. part.ShockGroups.Select(place => new PlainGroup(
                place,
                IsRatio: true,
                Varies: true,
                part.IsOwn ? Priors[place] : null
            )),
            .. part.StartGroups.Select(
                (place, state) =>
                    new PlainGroup(
                        place,
                        IsRatio: false,
                        Varies: part.IsOwn || (Priors[place].IsLearned && !(part.IsLevel && state == 0)),
                        part.IsOwn && !part.IsEffect ? ForFactors(place) : null,
                        IsSkewed: part.IsOwn
                            && Priors[place].IsLearned
                            && Design.Space.Model.Components.Any(other =>
                                other is RegressionComponent { Sharing: not null }
                            )
                    )
            ),
        ];
}
