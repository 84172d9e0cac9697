namespace Fenrir;

/// <summary>What to try first when starts are taken for noise.</summary>
internal enum StartMend
{
    /// <summary>C₀ is fixed.</summary>
    LearnScale,

    /// <summary>C₀ is learned, and several series could share what their starts have in common.</summary>
    ShareLevel,

    /// <summary>A vast C₀ always helps, but leaves absent categories unbounded, which are slow to sample.</summary>
    FixScale,
}
