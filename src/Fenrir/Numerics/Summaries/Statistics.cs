namespace Fenrir;

/// <summary>How a fit's draws are arranged: chain after chain, all of one length.</summary>
internal sealed record DrawShape(int Count, int Chains, bool Independent, int Threads);

/// <summary>The numbers that sum up the draws of one quantity.</summary>
internal readonly record struct Statistics(
    double Mean,
    double Sd,
    double Lower,
    double Median,
    double Upper,
    double Ess,
    double TailEss,
    double Rhat,
    double MonteCarloError
)
{
    public static Statistics OfConstant(double value, int draws) =>
        OfIndependent(value, sd: 0, (value, value, value), draws);

    public static Statistics OfIndependent(
        double mean,
        double sd,
        (double Lower, double Median, double Upper) at,
        int draws
    ) => new(mean, sd, at.Lower, at.Median, at.Upper, Ess: draws, TailEss: draws, Rhat: 1, sd / Math.Sqrt(draws));
}
