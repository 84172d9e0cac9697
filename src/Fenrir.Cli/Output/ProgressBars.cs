using Spectre.Console;

namespace Fenrir.Cli;

/// <summary>A bar on standard error for each stage of a long call.</summary>
internal sealed class ProgressBars(ProgressContext context) : IProgress<FitProgress>
{
    private ProgressTask? bar;

    public static T Show<T>(Func<IProgress<FitProgress>, T> work) =>
        AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(context => work(new ProgressBars(context)));

    public void Report(FitProgress value)
    {
        if (bar?.Description != value.Stage || bar.IsFinished)
        {
            bar?.Value(bar.MaxValue);
            bar = context.AddTask(value.Stage, maxValue: value.Total);
        }

        bar.Value = value.Done;
    }
}
