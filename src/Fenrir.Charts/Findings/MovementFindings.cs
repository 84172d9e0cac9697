namespace Fenrir.Charts;

/// <summary>What rose and what fell.</summary>
internal sealed class MovementFindings : IFindings
{
    private const int MostEachWay = 5;
    private readonly FitView fit;
    private readonly Movement[] rises;
    private readonly Movement[] falls;

    public MovementFindings(FitView fit)
    {
        this.fit = fit;
        (Movement[] allRises, Movement[] allFalls) = fit.Findings.Movements();
        rises = [.. allRises.Take(MostEachWay)];
        falls = [.. allFalls.Take(MostEachWay)];
    }

    private bool IsEmpty => rises.Length + falls.Length == 0;

    public IEnumerable<string> Headlines() =>
        IsEmpty
            ? ["Between the first time and the last, none of the largest changes of proportion is clear of 0."]
            :
            [
                .. rises.Take(1).Select(rise => Headline("Rose", rise)),
                .. falls.Take(1).Select(fall => Headline("Fell", fall)),
            ];

    public void Write(Page page)
    {
        if (IsEmpty)
        {
            return;
        }

        page.Element("h3", "What rose and what fell");
        page.Element(
            "p",
            "The largest changes of the underlying proportion whose intervals exclude 0. They compare a series' first "
                + "time with its last, season and effects included, and miss what came and went between. "
                + "They are picked from many, so one that barely excludes 0 may be chance."
        );
        string[] header = ["category", "period", "first", "last", "change in points"];
        page.Table(header, rises.Concat(falls).Select(Cells), wordColumns: 2);
    }

    private static string Points(Estimate change) => Words.Range(Interval.Of(change).Through(share => 100 * share));

    private string Headline(string verb, Movement movement)
    {
        (Estimate first, Estimate last, Estimate change) = movement;
        return $"{verb} most: {Words.Quote(first.Name)}{Where(first)}, "
            + $"from {Share(first)} {Words.At(first.Time)} "
            + $"to {Share(last)} {Words.At(last.Time)}, "
            + $"a change of {Points(change)} percentage points.";
    }

    private string[] Cells(Movement movement)
    {
        (Estimate first, Estimate last, Estimate change) = movement;
        string period = $"{first.Time} to {last.Time}{Where(first)}";
        return [first.Name, period, Share(first), Share(last), Points(change)];
    }

    private string Share(Estimate share) =>
        fit.Findings.Presences.IsLongAbsent(share) ? "too rare to count" : Words.Percent(share.Mean);

    private string Where(Estimate share) => fit.HasOneSeries ? "" : $" in series {Words.Quote(share.Series)}";
}
