namespace Fenrir.IO;

/// <summary>Gathers the refusals of single rows, where those are to be left out and listed.</summary>
internal sealed class BadRows(Reading reading)
{
    private const int MostListed = 200;

    private readonly List<InputException> refusals = [];

    public static InputException Refusal(string text, Phrase remedy, string place) =>
        TableCodes.BadRow.Refuse(
            text,
            words => $"{remedy(words)} {words(Setting.SkipBadRows)} leaves such rows out.",
            place
        );

    /// <summary>Throws the refusal, unless the reading is to go on without its row.</summary>
    public void Add(InputException refusal) =>
        refusals.Add(
            reading.Options.SkipBadRows && refusal.Refusal.Code == TableCodes.BadRow.Code ? refusal : throw refusal
        );

    /// <summary>Lists them. If most rows are bad, the fault is not theirs but the layout's.</summary>
    public void Tell(int sound, string unit = "row")
    {
        if (refusals is not [{ Refusal: Message first }, ..])
        {
            return;
        }

        if (refusals.Count > sound && reading.Precedent is null)
        {
            throw TableCodes.BadRow.Refuse(
                $"{first.Text} Most {unit}s are bad, so none was skipped.",
                "Check the options.",
                first.Place
            );
        }

        string places = string.Join("; ", refusals.Take(MostListed).Select(refusal => refusal.Refusal.Place));
        string more = refusals.Count > MostListed ? " and others" : "";
        reading.Say(
            TableCodes.RowsSkipped,
            $"Left out {Wording.Count(refusals.Count, unit)}: {places}{more}. The first fault: {first.Text}"
        );
    }
}
