using System.Text;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The tool's surroundings. Results go to the output; progress, notes and warnings go to the errors.</summary>
internal sealed record Terminal(
    Stream Input,
    Stream Output,
    TextWriter Errors,
    bool Interactive,
    CancellationToken Cancellation
)
{
    /// <summary>What has become of the user's files so far, for the message of a failure.</summary>
    public string? FilesSoFar { get; private set; }

    /// <summary>Whether notes are kept back.</summary>
    public bool Quiet { get; set; }

    public void Print(string text) => Output.Write(Encoding.UTF8.GetBytes(text + "\n"));

    /// <summary>Prints messages, worst first, with their remedies as flags.</summary>
    public void Say(params IEnumerable<Message> messages)
    {
        foreach (
            Message message in Message.WorstFirst(messages).Where(message => !Quiet || message.Severity > Severity.Note)
        )
        {
            Errors.WriteLine(message.In(FlagWords.For).Labelled());
        }
    }

    /// <summary>The fit has said its own messages, so a later command only recalls a failed verdict.</summary>
    public void WarnOf(Posterior posterior)
    {
        if (SamplingMessages.Of(posterior, Cancellation).Any(SamplingMessages.IsFailure))
        {
            Say(
                ToolCodes.UnconvergedFit.Say(
                    "The fit has not converged, so do not rely on this.",
                    "Its run.json says why."
                )
            );
        }
    }

    /// <summary>Begins a result, or refuses if it would replace an input or a file of the user's.</summary>
    public StagedFolder Stage(string folder, ResultKind kind, IEnumerable<string?> inputs, params string[] fits)
    {
        var staged = new StagedFolder(folder, kind, inputs, fits);
        FilesSoFar = "Any earlier result is untouched.";
        FilesSoFar += kind.Resumes ? " The same command goes on from the groups that are finished." : "";
        return staged;
    }

    public void Commit(StagedFolder staged)
    {
        Cancellation.ThrowIfCancellationRequested();
        staged.Commit();
        FilesSoFar = "The new result is complete and in place.";
    }

    /// <summary>Runs work under progress bars if someone is watching.</summary>
    public T WithProgress<T>(bool quiet, Func<IProgress<FitProgress>?, T> work) =>
        Interactive && !quiet ? ProgressBars.Show(work) : work(null);

    public void WithProgress(bool quiet, Action<IProgress<FitProgress>?> work) => WithProgress(quiet, progress =>
        {
            work(progress);
            return true;
        });
}
