namespace Fenrir.Tests;

internal enum PartKind
{
    Level,
    Trend,
    Season,
    Effect,
}

/// <summary>
/// One component's states on some stops, written from its definition. Its standard noises lie in sections of one slot
/// for each stop: each state's starts, by copy, and then each coordinate's shocks, by step.
/// </summary>
internal sealed class PlainPart
{
    private readonly PartKind kind;
    private readonly double period;
    private readonly int firstParameter;
    private readonly int[] order;
    private readonly int[] copies;
    private readonly double[] gaps;
    private readonly double[] weights;

    /// <summary>The design is read only for how it numbers states and parameters.</summary>
    public PlainPart(Design design, StateSpace.Part part, Occasion[] stops)
    {
        Component component = part.Component;
        kind = component switch
        {
            TrendComponent => PartKind.Trend,
            SeasonComponent => PartKind.Season,
            RegressionComponent or Intervention => PartKind.Effect,
            _ => PartKind.Level,
        };
        period = (component as SeasonComponent)?.Period ?? 1;
        firstParameter = part.FirstParameter;
        FirstState = part.FirstState;
        IsEffect = kind == PartKind.Effect;
        IsOwn = component.Sharing is null && !(IsEffect && design.Counts.Series.Length == 1);
        IsLevel = kind is PartKind.Level or PartKind.Trend;
        SharedBy = component.Sharing?.Covariate;
        var starts = design.Space.Start("").Scaled.ToDictionary(start => start.State, start => start.Parameter);
        StartGroups = [.. Enumerable.Range(part.FirstState, part.States).Select(state => starts[state])];
        ShockGroups = kind switch
        {
            PartKind.Trend => [firstParameter, firstParameter + 1, firstParameter + 1],
            PartKind.Season => component.Priors[0].Centre == 0 ? [] : [firstParameter, firstParameter],
            _ => component.IsConstant || IsEffect ? [] : [firstParameter],
        };

        string LabelOf(Occasion at) => component.Sharing?.LabelOf(at) ?? at.Series;
        Occasion[] sampled = [.. design.Observed.Select(row => row.Occasion)];
        string[] labels = [.. stops.Select(LabelOf).Distinct().Order(StringComparer.Ordinal)];
        Copies = labels.Length;
        SampledCopies = [.. Enumerable.Range(0, Copies).Where(copy => sampled.Any(at => LabelOf(at) == labels[copy]))];
        copies = Array.ConvertAll(stops, at => Array.IndexOf(labels, LabelOf(at)));
        order = [.. Enumerable.Range(0, stops.Length).OrderBy(t => copies[t]).ThenBy(t => stops[t].Time.Value)];
        IsShift = component is Intervention;
        bool IsOn(Occasion at) => IsShift ? at.Time >= Scenes.ShiftTime : at.Covariates[component.Name] == "yes";
        weights = Array.ConvertAll(stops, at => !IsEffect || IsOn(at) ? 1.0 : 0);
        gaps = [.. order.Select((t, step) => stops[t].Time.Value - (Begins(step) ? Origin(t) : TimeOf(step - 1)))];

        double TimeOf(int step) => stops[order[step]].Time.Value;

        // A sampled series starts a step before its first sample, and all else a step before the table's.
        double Origin(int t) =>
            sampled
                .Where(at => component.Sharing is null && at.Series == stops[t].Series)
                .DefaultIfEmpty(sampled.MinBy(at => at.Time.Value))
                .First()
                .Time.Value - 1;
    }

    public bool IsOwn { get; }

    public string SharedBy { get; }

    public bool IsLevel { get; }

    public bool IsEffect { get; }

    public bool IsShift { get; }

    public int FirstState { get; }

    public int Copies { get; }

    public int[] SampledCopies { get; }

    public int[] StartGroups { get; }

    public int[] ShockGroups { get; }

    public int States => StartGroups.Length;

    public int Sections => States + ShockGroups.Length;

    public int Damping => kind == PartKind.Trend ? firstParameter + 2 : -1;

    public int GroupOf(int section) => section < States ? StartGroups[section] : ShockGroups[section - States];

    public int LengthOf(int section) => section < States ? Copies : order.Length;

    /// <summary>For a part that each series has, whose steps are in the order of the stops.</summary>
    public double GapAt(int stop) => gaps[stop];

    public double WeightAt(int stop) => weights[stop];

    /// <summary>For each unit, its states: those of the first state at each stop, and then the second's.</summary>
    public double[][] Run(FactorPoint point, double[][] noises)
    {
        double damping = Damping < 0 ? 1 : 1 / (1 + Math.Exp(-point.Hyperparameters[Damping]));
        Step[] steps = Array.ConvertAll(gaps, gap => StepOver(gap, damping));
        int count = order.Length;
        double[][] states = new double[noises.Length][];
        double[] sds = new double[Sections];
        for (int unit = 0; unit < noises.Length; unit++)
        {
            for (int section = 0; section < sds.Length; section++)
            {
                sds[section] = Math.Exp(point.LogVariance(unit, GroupOf(section)) / 2);
            }

            double[] z = noises[unit];
            double Noise(int section, int slot) =>
                section < sds.Length ? sds[section] * z[(section * count) + slot] : 0;
            states[unit] = new double[2 * count];
            (double first, double second, double elapsed) = (0, 0, 0);
            for (int i = 0; i < count; i++)
            {
                (int t, Step step) = (order[i], steps[i]);
                if (Begins(i))
                {
                    (first, second) = (Noise(0, copies[t]), States > 1 ? Noise(1, copies[t]) : 0);
                    first *= IsShift ? point.Shifts[copies[t]] : 1;
                    elapsed = 0;
                }

                (first, second) = ((step.G00 * first) + (step.G01 * second), (step.G10 * first) + (step.G11 * second));
                first += Math.Sqrt(gaps[i] * (IsOwn && IsLevel ? point.Kappas[t] : 1)) * Noise(States, i);
                first += step.L00 * Noise(States + 1, i);
                second += (step.L10 * Noise(States + 1, i)) + (step.L11 * Noise(States + 2, i));

                // A season is two walks, which are seen at the angle that it has reached.
                elapsed += gaps[i];
                (double sin, double cos) = Math.SinCos(kind == PartKind.Season ? 2 * Math.PI * elapsed / period : 0);
                (states[unit][t], states[unit][count + t]) = (
                    (cos * first) + (sin * second),
                    (cos * second) - (sin * first)
                );
            }
        }

        return states;
    }

    /// <summary>Whole steps of a trend, one by one, with the Cholesky factor of what the slope's shocks add.</summary>
    private static Step OfTrend(double gap, double damping)
    {
        (double carry, double keep, double level, double cross, double slope) = (0, 1, 0, 0, 0);
        for (int i = 0; i < gap; i++)
        {
            (level, cross, slope) = (level + (carry * carry), cross + (carry * keep), slope + (keep * keep));
            (carry, keep) = (carry + keep, keep * damping);
        }

        double lower = level > 0 ? cross / Math.Sqrt(level) : 0;
        return new(1, carry, 0, keep, Math.Sqrt(level), lower, Math.Sqrt(slope - (lower * lower)));
    }

    private bool Begins(int step) => step == 0 || copies[order[step]] != copies[order[step - 1]];

    private Step StepOver(double gap, double damping) =>
        kind == PartKind.Trend ? OfTrend(gap, damping) : new(1, 0, 0, 1, 0, Math.Sqrt(gap), 0);

    /// <summary>G, and the weights L of the shocks after the first state's own.</summary>
    private readonly record struct Step(
        double G00,
        double G01,
        double G10,
        double G11,
        double L00,
        double L10,
        double L11
    );
}
