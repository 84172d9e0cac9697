using System.Collections.Concurrent;

namespace Fenrir;

/// <summary>
/// The draws of a fit's comparison, each kept for its summary, and its changes, which no coordinates alter.
/// </summary>
internal sealed class GroupCurves
{
    private readonly ConcurrentDictionary<(string Group, string Against, string Coordinates), Draws> differences = [];

    public GroupCurves(Posterior fit)
    {
        Subjects = new TypicalSubjects(fit);
        (string Group, int Time, Occasion At)[] rows =
        [
            .. from label in Subjects.Groups
            from time in Subjects.TimesOf(label).Index()
            select (label, time.Index, new Occasion(time.Item, label)),
        ];
        Composition = Subjects.States.SharesOfSums([.. rows.Select(row => row.At)], row =>
            Subjects.WeightsAt(rows[row].Group, rows[row].Time)
        );
    }

    public TypicalSubjects Subjects { get; }

    public Draws Composition { get; }

    /// <summary>Of each group after the first, against the first.</summary>
    public CurveChanges Changes =>
        field ??= new([
            .. Subjects
                .Groups[1..]
                .Select(group =>
                    (Difference(group, Subjects.Groups[0], Coordinates.Clr), Mean(group, Coordinates.Clr))
                ),
        ]);

    public Draws Difference(string group, string against, Coordinates coordinates) =>
        differences.GetOrAdd((group, against, $"{coordinates}"), _ =>
            Subjects.States.Sums(
                [
                    .. Subjects
                        .TimesOf(group)
                        .Intersect(Subjects.TimesOf(against))
                        .Select(time => new Occasion(time, $"{group} against {against}")),
                ],
                time => Less(Subjects.WeightsAt(group, time), Subjects.WeightsAt(against, time)),
                coordinates
            )
        );

    /// <summary>A group's mean difference from the first, as one row.</summary>
    public Draws Mean(string group, Coordinates coordinates) =>
        Subjects.States.Sums(
            [],
            _ => Less(Subjects.MeanWeights(group), Subjects.MeanWeights(Subjects.Groups[0])),
            coordinates
        );

    private static double[] Less(double[] weights, double[] others)
    {
        Elementwise.AddScaled(weights, -1, others);
        return weights;
    }
}
