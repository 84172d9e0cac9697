// The seat-belt data from C#: an intervention, a forecast, many fits in parallel, and a monitor that does not allocate.
using Fenrir;
using Fenrir.IO;

CountTable counts = CountFile.Read(
    args.FirstOrDefault() ?? "samples/data/seatbelts.csv",
    time: "month",
    options: new TableOptions { Ignore = ["law", "petrol_price"] }
);
Component level = Component.Level();
Component season = Component.Season(period: 12, harmonics: 2);

// The law as a shift in level, and a forecast.
Posterior posterior = Model.Of(level, season, Component.LevelShift("1983-02", name: "law")).Sample(counts);
Console.WriteLine(posterior.Diagnose());
Console.WriteLine($"The law, against rear: {EffectOnFront(posterior, "law")}");
Console.WriteLine($"A year on: {posterior.Forecast(steps: 12).Proportions().Summarize().Last("front")}");

// The same shift at dates when no law came. A model and a table are safe to share between threads.
CountTable before = counts.Where(row => row.Occasion.Time < "1982-01");
string[] dates = ["1973-02", "1977-02", "1980-02"];
foreach (string line in dates.AsParallel().AsOrdered().Select(Placebo))
{
    Console.WriteLine(line);
}

// A monitor that has seen only the earlier months, and reports those that surprise it.
Tracker tracker = Model.Of(level, season).Sample(before).Track();
tracker.WarmUp();
var shares = new CategoryEstimate[counts.Categories.Length];
foreach (CountRow row in counts.Rows[before.Rows.Length..])
{
    SampleScore score = tracker.Update(row.Occasion.Time, row.Counts.AsSpan());
    tracker.Current(shares);
    if (score.PValue < 0.01)
    {
        Console.WriteLine($"{row.Occasion.Time}: {score}; {shares[1]}");
    }
}

string Placebo(string date)
{
    Model model = Model.Of(level, season, Component.LevelShift(date));
    Posterior fit = model.Sample(before, new SampleOptions { Threads = 1 });
    return $"A placebo at {date}: {EffectOnFront(fit, "shift")}";
}

static Estimate EffectOnFront(Posterior fit, string component) =>
    fit.States(component, Coordinates.AlrAgainst("rear")).Summarize().Last("front");
