using System.Collections.Concurrent;
using Xunit.Abstractions;

namespace Fenrir.Tests.Factors;

/// <summary>
/// A point from the prior, with counts drawn given it, is an exact draw from their posterior. So it is after any right
/// move, and each move is also run with a term missing, to show that the comparison would notice.
/// </summary>
public class FactorMoveTests(ITestOutputHelper output)
{
    private static readonly ConcurrentDictionary<string, List<Statistic>[]> Before = [];

    /// <summary>Whose noises each move leaves drawn, what it must change, and how often it is applied.</summary>
    private static readonly Dictionary<string, (Drawn Drawn, string Changes, int Repeats)> Moves = new()
    {
        ["trajectory"] = (Drawn.All, "deviance", 2),
        ["variances"] = (Drawn.All, "departures", 3),
        ["given rates"] = (Drawn.All, "departures", 3),
        ["absences"] = (Drawn.All, "volatility", 3),
        ["shared given rates"] = (Drawn.All, "departures", 3),
        ["collapsed"] = (Drawn.All, "departures", 12),
        ["noise exchange"] = (Drawn.All, "offsets", 1),
        ["typical"] = (Drawn.Categories, "typical", 20),
        ["factors"] = (Drawn.All, "factors' variance", 3),
        ["factor transport"] = (Drawn.Categories, "factors' variance", 6),
        ["starts"] = (Drawn.All, "volatility", 3),
        ["shifts"] = (Drawn.All, "shift scales", 3),
        ["shared trajectory"] = (Drawn.All, "deviance", 2),
        ["shared variances"] = (Drawn.All, "departures", 3),
        ["shared typical"] = (Drawn.All, "typical", 8),
        ["shared exchange"] = (Drawn.All, "offsets", 1),
        ["exchange"] = (Drawn.All, "offsets", 1),
        ["samples"] = (Drawn.All, "offsets", 4),
        ["gamma"] = (Drawn.All, "ln γ", 8),
        ["tails"] = (Drawn.Nobody, "ln κ", 1),
        ["trades"] = (Drawn.Nobody, "ln κ", 1),
        ["columns"] = (Drawn.Nobody, "offsets", 2),
        ["given variances"] = (Drawn.Nobody, "typical", 4),
        ["spread"] = (Drawn.Nobody, "spread", 2),
        ["against loadings"] = (Drawn.Nobody, "loadings", 3),
        ["against volatilities"] = (Drawn.Nobody, "volatility", 3),
        ["against tails"] = (Drawn.Nobody, "ln γ", 8),
        ["sweep"] = (Drawn.Nobody, "deviance", 3),
        ["spoilt sweep"] = (Drawn.Nobody, "typical", 1),
        ["sorted sweep"] = (Drawn.Nobody, "deviance", 1),
    };

    public enum Fault
    {
        None,

        /// <summary>The likelihood has a count too many in each cell.</summary>
        ExtraCount,

        /// <summary>The variances' prior lacks the volatility.</summary>
        NoVolatility,

        /// <summary>Each variance of the categories is taken to be e times what it is.</summary>
        LargerVariances,

        /// <summary>The priors of the typical values lack the Jacobian of their logs.</summary>
        NoJacobian,

        /// <summary>The variance of the noise lacks γ.</summary>
        NoGamma,
    }

    public static TheoryData<string, string> Cases
    {
        get
        {
            TheoryData<string, string> cases = [];
            foreach (string scene in Scenes.Names)
            {
                foreach (string move in Moves.Keys.Where(move => HasWork(move, scene)))
                {
                    cases.Add(move, scene);
                }
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_move_keeps_the_posterior(string move, string scene) =>
        Assert.InRange(Shift(move, scene, Fault.None), 0, PairedShift.Limit);

    [Theory]
    [InlineData("trajectory", "level", Fault.ExtraCount)]
    [InlineData("variances", "level", Fault.NoVolatility)]
    [InlineData("given rates", "trend", Fault.NoVolatility)]
    [InlineData("shared given rates", "no own states", Fault.NoVolatility)]
    [InlineData("absences", "level", Fault.LargerVariances)]
    [InlineData("absences", "level", Fault.NoGamma)]
    [InlineData("collapsed", "level", Fault.NoGamma)]
    [InlineData("collapsed", "level", Fault.NoVolatility)]
    [InlineData("noise exchange", "level", Fault.NoGamma)]
    [InlineData("typical", "level", Fault.NoJacobian)]
    [InlineData("factors", "level", Fault.NoGamma)]
    [InlineData("factor transport", "level", Fault.NoJacobian)]
    [InlineData("starts", "level", Fault.LargerVariances)]
    [InlineData("shifts", "shifts", Fault.LargerVariances)]
    [InlineData("shared trajectory", "no own states", Fault.ExtraCount)]
    [InlineData("shared variances", "no own states", Fault.NoVolatility)]
    [InlineData("shared typical", "no own states", Fault.NoJacobian)]
    [InlineData("shared exchange", "no own states", Fault.LargerVariances)]
    [InlineData("exchange", "level", Fault.LargerVariances)]
    [InlineData("samples", "level", Fault.NoGamma)]
    [InlineData("gamma", "level", Fault.LargerVariances)]
    [InlineData("tails", "level", Fault.LargerVariances)]
    [InlineData("trades", "wide", Fault.LargerVariances)]
    [InlineData("columns", "level", Fault.LargerVariances)]
    [InlineData("given variances", "level", Fault.NoJacobian)]
    [InlineData("spread", "level", Fault.NoVolatility)]
    [InlineData("against loadings", "level", Fault.LargerVariances)]
    [InlineData("against volatilities", "level", Fault.NoJacobian)]
    [InlineData("against tails", "wide", Fault.NoJacobian)]
    [InlineData("sweep", "one series", Fault.NoJacobian)]
    public void A_move_that_lacks_a_term_is_caught(string move, string scene, Fault fault) =>
        Assert.InRange(Shift(move, scene, fault), PairedShift.Limit, double.MaxValue);

    private static bool HasWork(string move, string scene) =>
        move switch
        {
            "factors" or "factor transport" or "against loadings" => scene is not ("one series" or "no own states"),
            "shifts" => scene == "shifts",
            "given rates" => scene == "trend",
            "tails" or "trades" or "exchange" or "collapsed" => scene != "no own states",
            "sorted sweep" or "spoilt sweep" => scene is "wide" or "shared",
            "against tails" => scene != "one series",
            _ => !move.StartsWith("shared", StringComparison.Ordinal) || scene is "shared" or "no own states",
        };

    private static double[][] Map(double[][] rows, Func<double, double> change) =>
        Array.ConvertAll(rows, row => Array.ConvertAll(row, value => change(value)));

    /// <summary>The same paths, as they look under larger variances.</summary>
    private static FactorPoint Widened(FactorPoint point, double log) =>
        point with
        {
            LogVariances = Map(point.LogVariances, value => value + log),
            Volatilities = Array.ConvertAll(point.Volatilities, value => value + log),
            Noises =
            [
                .. point.Noises.Select(units =>
                    Map(units[..point.Model.Categories], z => z * Math.Exp(-log / 2))
                        .Concat(units[point.Model.Categories..])
                        .ToArray()
                ),
            ],
        };

    private static FactorPoint WithFault(Fault fault, FactorPoint point, Func<FactorPoint, FactorPoint> move) =>
        fault switch
        {
            Fault.ExtraCount => move(point with { Counts = Map(point.Counts, count => count + 1) }) with
            {
                Counts = point.Counts,
            },
            Fault.NoVolatility => move(point with { Volatilities = new double[point.Volatilities.Length] }) with
            {
                Volatilities = point.Volatilities,
            },
            Fault.NoGamma => move(point with { Gammas = Array.ConvertAll(point.Gammas, _ => 1.0) }) with
            {
                Gammas = point.Gammas,
            },
            Fault.LargerVariances => Widened(move(Widened(point, 1)), -1),
            _ => move(point),
        };

    private double Shift(string move, string scene, Fault fault)
    {
        (Drawn drawn, string changes, int repeats) = Moves[move];
        FactorPoint[] points = Scenes.DrawsOf(scene);
        List<Statistic>[] before = Before.GetOrAdd(scene, _ =>
            Array.ConvertAll(points, point => new PointStatistics(point).All)
        );
        IBench bench = Scenes.BenchOf(scene, fault == Fault.NoJacobian);
        var after = new List<Statistic>[points.Length];
        int moved = 0;
        for (int i = 0; i < points.Length; i++)
        {
            var found = new PointStatistics(
                WithFault(fault, points[i], point => bench.Apply(move, point, repeats, 1_000_000 + i))
            );
            Assert.InRange(found.Discrepancy(drawn), 0, bench.Tolerance);
            after[i] = found.All;
            moved += before[i]
                .Zip(after[i])
                .Any(both => both.First.Name == changes && PairedShift.Differ(both.First.Value, both.Second.Value))
                ? 1
                : 0;
        }

        PairedShift shift = PairedShift.Largest(before, after, drawn);
        output.WriteLine($"{moved} of {points.Length} moved; {shift.Errors:F1} standard errors in {shift.Name}");

        // A move that stays put keeps any distribution. A trade has work only where some tail is large.
        Assert.InRange(moved, points.Length / (move == "trades" ? 4 : 2), points.Length);
        return shift.Errors;
    }
}
