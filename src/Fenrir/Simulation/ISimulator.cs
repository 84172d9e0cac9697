namespace Fenrir;

/// <content>What simulation needs of a family.</content>
internal partial interface IEngine
{
    ISimulator NewSimulator();
}

/// <summary>Runs a model forwards from its prior, on the rows of its design. One thread's workspace.</summary>
internal interface ISimulator
{
    Simulation Run(RandomSource random, CancellationToken cancellation = default);
}
