using System.Globalization;

namespace Fenrir.Charts.Tests;

/// <summary>Small fits that the tests share.</summary>
internal static class Fits
{
    public static readonly string[] HostileNames =
    [
        "=1+1",
        "a,\"b\"",
        "</script><b>",
        "%{x}",
        "<!--<script>",
        "$x$ &lt;",
        "2024-01",
    ];

    private static readonly Lazy<Posterior> SeatbeltFit = new(FitSeatbelts);
    private static readonly Lazy<Posterior> HostileFit = new(FitHostile);

    /// <summary>Far too short to converge.</summary>
    public static Posterior Seatbelts => SeatbeltFit.Value;

    public static Posterior Hostile => HostileFit.Value;

    public static string[] Names(string prefix, int count) =>
        [.. Enumerable.Range(1, count).Select(number => $"{prefix}{number}")];

    /// <summary>Each series is deeper than the one before.</summary>
    public static CountTable Table(string[] categories, string[] series, int times, Func<int, int, int> count) =>
        CountTable.FromRows(
            categories,
            from index in Enumerable.Range(0, series.Length)
            from time in Enumerable.Range(0, times)
            select CountRow.Of(
                time,
                categories.Select((_, category) => (index + 1) * count(time, category)),
                series[index],
                Covariates.None.With("dose", time % 3)
            )
        );

    public static CountTable Wavy(int categories, int series, int times) =>
        Table(Names("c", categories), Names("s", series), times, (time, category) =>
            (int)(300 * Math.Exp(Math.Sin((0.1 * time) + category)))
        );

    public static Posterior Quick(CountTable counts, params Component[] more) =>
        Quick(counts, Model.Of([Component.Level(0.5), .. more]));

    public static Posterior Quick(CountTable counts, Model model) =>
        model
            .WithCovariancePrior(CovariancePrior.Exchangeable(0.1))
            .Bootstrap(counts, new BootstrapOptions { Plain = true, Draws = 40 });

    /// <summary>From time 20, the first few categories are 4 times as common against the rest.</summary>
    public static Posterior Shifted(string[] categories, int raised, params string[] series)
    {
        CountTable counts = Table(categories, series, 40, (time, category) =>
            (time >= 20 && category < raised ? 4 : 1) * (2000 + (time * (category + 3) * 37 % 101))
        );
        return Quick(counts, Model.Of(Component.Level(0.001), Component.LevelShift(20, name: "ban")));
    }

    private static Posterior FitSeatbelts()
    {
        Model model = Model.Of(Component.Level(), Component.Season(12, variance: 0), Component.LevelShift("1983-02"));
        IEnumerable<string> lines = File.ReadLines(Repository.File("samples/data/seatbelts.csv")).Skip(1);
        return model.Sample(CountTable.FromRows(["drivers", "front", "rear"], lines.Select(SeatbeltRow)), Brief(60));
    }

    private static CountRow SeatbeltRow(string line)
    {
        string[] cells = line.Split(',');
        return CountRow.Of(cells[0], cells[3..].Select(cell => int.Parse(cell, CultureInfo.InvariantCulture)));
    }

    private static Posterior FitHostile()
    {
        Model model = Model.Of(Component.Level(name: "<i>%{y}"), Component.Season(6, variance: 0));
        CountTable counts = Table(HostileNames, ["</script><u>", "%{y}"], 12, (time, category) =>
            50 + (time * category)
        );
        return model.Sample(counts, Brief(40));
    }

    private static SampleOptions Brief(int draws) =>
        new()
        {
            Draws = draws,
            Warmup = draws,
            Chains = 2,
        };
}
