namespace Fenrir.IO;

/// <summary>Gathers the refusals of single rows, where those are to be left out and listed.</summary>
internal sealed class BadRows(Reading reading)
{
    private const int MostListed = 200;

    private readonly List<Message> faults = [];

    public static InputException Refusal(string place, string text, Remedy remedy) =>
        BadRow.At(place, text, $"{remedy} {Setting.SkipBadRows} leaves such rows out.");

    /// <summary>Throws the refusal, unless the reading is to go on without its row.</summary>
    public void Add(InputException error) =>
        faults.Add(reading.Options.SkipBadRows && error.Refusal.Code == BadRow.Code ? error.Refusal : throw error);

    /// <summary>Lists them. If most rows are bad, the fault is not theirs but the layout's.</summary>
    public void Tell(int sound, string unit = "row")
    {
        Message? first = faults.FirstOrDefault();
        if (faults.Count > sound && reading.IsWhole)
        {
            string text = $"{first!.Text} Most {unit}s are bad, so none was skipped.";
            throw BadRow.At(first.Place, text, $"Check the options.");
        }

        string places = string.Join("; ", faults.Take(MostListed).Select(fault => fault.Place));
        places += faults.Count > MostListed ? " and others" : "";
        string left = $"Left out {Count(faults.Count, unit)}: {places}";
        reading.Say(RowsSkipped, first is null ? null : $"{left}. The first fault: {first.Text}");
    }
}
