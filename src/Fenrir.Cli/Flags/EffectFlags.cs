using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>The flags of a <see cref="ResultView"/>.</summary>
internal sealed class EffectFlags(Command command)
{
    private readonly Option<double> falseSignRate = command.Add(
        "--false-sign-rate",
        "X",
        "The expected fraction of changes.csv that may have the wrong sign or no effect.",
        FitFindings.UsualFalseSignRate
    );
    private readonly Option<string> growthPer = command.Text(
        "--growth-per",
        "TIME",
        "The time over which growth.csv gives growth, such as 1d. By default 1w, or 1 where times are plain numbers."
    );

    /// <summary>A bad value is refused here, before any work.</summary>
    public ResultView Read(ParseResult parsed, FitSource source, Coordinates coordinates)
    {
        double rate = parsed.GetValue(falseSignRate);
        if (rate is not (> 0 and < 1))
        {
            throw new InputException($"--false-sign-rate is {Wording.Show(rate)}. It must be between 0 and 1.");
        }

        return new ResultView(coordinates, rate, GrowthPer(parsed.GetValue(growthPer), source));
    }

    /// <summary>What to say of the model as it was fitted, which the table may have left without a slope.</summary>
    public Message[] NotesOn(ParseResult parsed, Model fitted) =>
        !fitted.HasSlope && parsed.Gives(growthPer)
            ?
            [
                Codes.MissingSlope.Say(
                    "The table shows no clear slope, so there is no growth to give.",
                    "To estimate one all the same, give a model with a trend or a drift."
                ),
            ]
            : [];

    private static TimeStep? GrowthPer(string? given, FitSource source)
    {
        bool hasDates = source.Counts.Rows[0].Occasion.Time.IsCalendar;
        string usual = $"{FitFindings.UsualGrowthPer(source.Counts)}";
        if (!source.Model.HasSlope && !source.Model.MayGainTerms)
        {
            return given is null
                ? null
                : throw new InputException(
                    "--growth-per needs a model with a drift or a trend. Add one, or leave it out."
                );
        }

        var per = TimeStep.Parse(given ?? usual);
        return per.IsCalendar == hasDates
            ? per
            : throw new InputException(
                $"--growth-per is {given}, but the times are {(hasDates ? "dates" : "plain numbers")}. "
                    + $"Give it as in {usual}."
            );
    }
}
