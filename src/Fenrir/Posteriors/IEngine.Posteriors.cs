namespace Fenrir;

/// <content>What the views of a fit need of its family.</content>
internal partial interface IEngine
{
    /// <param name="fit">The fit.</param>
    /// <param name="schedule">The steps at which its states are drawn.</param>
    /// <param name="coordinates">Those of Σ.</param>
    /// <param name="kept">The places of the coordinates that are wanted.</param>
    ICovarianceFormer NewCovarianceFormer(FitRecord fit, Schedule schedule, Coordinates coordinates, int[] kept);

    IModelChecks ChecksOf(FitRecord fit);

    /// <summary>One for each of the design's samples, in its order. A family that has none refuses.</summary>
    SampleResidual[] ResidualsOf(FitRecord fit);
}

/// <summary>Forms the Σ that goes with each draw of the states. One thread's workspace.</summary>
internal interface ICovarianceFormer
{
    IReplay Replay { get; }

    /// <summary>Σ, on and above its diagonal.</summary>
    Matrix Form(int draw);

    /// <summary>The same, where <see cref="Replay"/> has just drawn that draw's states.</summary>
    Matrix FormAfterStates(int draw);
}

/// <summary>Where a fit contradicts what its family takes for granted. Safe to share between threads.</summary>
internal interface IModelChecks
{
    /// <summary>Whether the method suits the table. It is quick, since later commands ask too.</summary>
    IEnumerable<Message> OfMethod();

    IEnumerable<Message> OfModel(CancellationToken cancellation);

    /// <summary>Null unless the state is an effect whose draws may be too narrow.</summary>
    EffectWidening? WideningOf(int state);
}
