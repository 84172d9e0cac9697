namespace Fenrir;

/// <summary>How a posterior was drawn.</summary>
public enum FitMethod
{
    /// <summary>Hamiltonian Monte Carlo on the collapsed density.</summary>
    Exact,

    /// <summary>The debiased multinomial Dirichlet bootstrap, about the mode.</summary>
    Bootstrap,

    /// <summary>The multinomial Dirichlet bootstrap about the counts themselves.</summary>
    PlainBootstrap,
}

/// <summary>A method, with the settings that decide its draws. Chains may be merged if theirs are equal.</summary>
internal abstract record MethodSettings
{
    public abstract FitMethod Method { get; }

    /// <summary>Whether its draws of this design need no chain.</summary>
    public virtual bool IsIndependentFor(Design design) => false;
}

internal sealed record ExactSettings(double TargetAcceptance, bool EveryCell = false) : MethodSettings
{
    /// <summary>Whether release 0.1.0 made the draws. One of its moves had a wrong Jacobian.</summary>
    public bool HasFaultySampler { get; init; }
    public override FitMethod Method => FitMethod.Exact;
}

internal sealed record BootstrapSettings(bool Plain, double PseudoCount, bool Gibbs) : MethodSettings
{
    public override FitMethod Method => Plain ? FitMethod.PlainBootstrap : FitMethod.Bootstrap;

    public override bool IsIndependentFor(Design design) => design.Space.Parameters.Learned.Length == 0;
}
