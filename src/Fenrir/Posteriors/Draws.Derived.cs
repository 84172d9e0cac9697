namespace Fenrir;

/// <content>
/// Quantities that follow from draws. Each is worked out draw by draw, so it keeps its uncertainty and its diagnostics.
/// </content>
public sealed partial class Draws
{
    /// <summary>Some of the columns, in the order given.</summary>
    public Draws Select(params string[] columns)
    {
        int[] places = PlacesOf(columns);
        RequireTable();
        return new Draws(shape, Occasions, [.. columns], Derived(ReadSelected, other => other.Select(columns)))
        {
            SummaryFromKnown = () => summary?.OfColumns(places),
        };

        void ReadSelected(int row, Matrix target)
        {
            using BorrowedMatrix given = Read(row);
            for (int column = 0; column < places.Length; column++)
            {
                given.Values.Row(places[column]).CopyTo(target.Row(column));
            }
        }
    }

    /// <summary>The sum of some columns. Of proportions, it is the share of a group of categories.</summary>
    public Draws Sum(params string[] columns)
    {
        int[] places = PlacesOf(columns);
        return Map(string.Join(" + ", columns), values => SumAt(places, values, value => value));
    }

    /// <summary>Of proportions: one category's over another's.</summary>
    public Draws Ratio(string numerator, string denominator)
    {
        RequireShares(nameof(Ratio));
        int[] places = PlacesOf([numerator, denominator]);
        return Map($"{numerator} / {denominator}", values => values[places[0]] / values[places[1]]);
    }

    /// <summary>
    /// The log of the ratio of two groups' geometric means, from proportions or from CLR coordinates. With one category
    /// in each, it is their log-ratio.
    /// </summary>
    public Draws Balance(IEnumerable<string> numerator, IEnumerable<string> denominator)
    {
        ImmutableArray<string> above = CheckedNames(numerator);
        ImmutableArray<string> below = CheckedNames(denominator);
        int[] abovePlaces = PlacesOf(above);
        int[] belowPlaces = PlacesOf(below);
        Func<double, double> toLog = source.Scale switch
        {
            DrawScale.Shares => Math.Log,
            DrawScale.Logs => value => value,
            _ => throw new InputException("A balance needs proportions, or log-ratios in CLR or ALR coordinates."),
        };
        return Map($"{string.Join(", ", above)} against {string.Join(", ", below)}", values =>
            (SumAt(abovePlaces, values, toLog) / abovePlaces.Length)
            - (SumAt(belowPlaces, values, toLog) / belowPlaces.Length)
        );
    }

    /// <summary>Of proportions: Shannon's diversity, −Σ p ln p.</summary>
    public Draws Shannon()
    {
        RequireShares(nameof(Shannon));
        return Map("shannon", Diversity.Shannon);
    }

    /// <summary>
    /// Each column at a later time less that at an earlier one. Of a fit, it has a row for each series that has begun
    /// by the earlier time, with the model's states for a missed visit. Of a prediction, for each that has both times.
    /// </summary>
    public Draws Change(TimePoint earlier, TimePoint later)
    {
        TimePoint[] times = [earlier, later];
        bool areVisits = times.All(time => Occasions.Any(at => at.Time == time));
        string[] begun = [.. Occasions.Where(at => areVisits && at.Time <= earlier).Select(at => at.Series).Distinct()];
        Draws whole = WithMissedVisits(begun, times);
        return whole.Combine(RowContrasts.OverTime(whole.Occasions, earlier, later));
    }

    /// <summary>
    /// The mean over some series less the mean over others. Of a fit, it has a row for each time of their visits, with
    /// the model's states for those that one missed, or a grid if they share few times. Of a prediction, for each time
    /// that all of them have. It compares these very series; for what would hold of new ones, see
    /// <see cref="Model.Comparing"/>.
    /// </summary>
    public Draws Difference(IEnumerable<string> series, IEnumerable<string> against)
    {
        string[] first = [.. series ?? []];
        string[] second = [.. against ?? []];
        string[] both = RowContrasts.Checked(Occasions, first, second);
        Draws whole = WithMissedVisits(both, StudyTimes.Of(Occasions.Where(at => both.Contains(at.Series))));
        return whole.Combine(RowContrasts.BetweenSeries(whole.Occasions, first, second));
    }

    /// <summary>The share of the draws that are above 0, for each row and column.</summary>
    public double[,] ProbabilityPositive()
    {
        double[,] shares = new double[RowCount, Columns.Length];
        for (int row = 0; row < RowCount; row++)
        {
            using BorrowedMatrix read = Read(row);
            for (int column = 0; column < Columns.Length; column++)
            {
                shares[row, column] =
                    (Count - Moments.CountBelow(read.Values.Row(column), double.Epsilon)) / (double)Count;
            }
        }

        return shares;
    }

    private static double SumAt(int[] places, double[] values, Func<double, double> term)
    {
        double sum = 0;
        foreach (int place in places)
        {
            sum += term(values[place]);
        }

        return sum;
    }

    private static ImmutableArray<string> CheckedNames(IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        ImmutableArray<string> all = [.. names];
        return all.IsEmpty || all.Any(string.IsNullOrEmpty) || all.Distinct().Count() < all.Length
            ? throw new InputException($"The columns would be called {Wording.List(all)}. Give each a name of its own.")
            : all;
    }

    private DrawSource Derived(RowReader read, Func<Draws, Draws> same) =>
        source with
        {
            Read = read,
            Elsewhere = source.Elsewhere is { } given ? (series, times) => same(given(series, times)) : null,
        };

    /// <summary>
    /// These draws, or if one of the series lacks one of the times, the same quantity at all of them.
    /// </summary>
    private Draws WithMissedVisits(string[] series, TimePoint[] times)
    {
        HashSet<(string, TimePoint)> visits = [.. Occasions.Select(at => (at.Series, at.Time))];
        bool isWhole = series.All(name => times.All(time => visits.Contains((name, time))));
        return isWhole ? this : source.Elsewhere?.Invoke(series, times) ?? this;
    }

    private Draws Combine(RowContrast[] contrasts)
    {
        foreach (RowContrast contrast in contrasts)
        {
            string[] conditions =
            [
                .. contrast.Terms.Select(term => Occasions[term.Row].Covariates.Describe(source.Conditions)).Distinct(),
            ];
            if (conditions.Length > 1)
            {
                throw new InputException(
                    $"The rows to compare for {contrast.At} are for {conditions[0]} and for {conditions[1]}. "
                        + "Predict them all for the same covariates, and compare those."
                );
            }
        }

        // Differences of logs are still logs, while those of shares are not shares.
        DrawScale scale = source.Scale == DrawScale.Logs ? DrawScale.Logs : DrawScale.Other;
        DrawSource combined = source with { Read = ReadCombined, Conditions = [], Scale = scale, Elsewhere = null };
        return new Draws(shape, [.. contrasts.Select(contrast => contrast.At)], Columns, combined);

        void ReadCombined(int row, Matrix target)
        {
            target.Flat.Clear();
            foreach ((int given, double weight) in contrasts[row].Terms)
            {
                using BorrowedMatrix term = Read(given);
                Elementwise.AddScaled(target.Flat, weight, term.Values.Flat);
            }
        }
    }

    private int[] PlacesOf(IEnumerable<string> columns) => Wording.IndicesOf(CheckedNames(columns), Columns, "column");

    private void RequireTable()
    {
        if (IsSymmetric)
        {
            throw new InputException("A covariance has no rows to map. Take its entries with Row.");
        }
    }

    private void RequireShares(string what)
    {
        if (source.Scale != DrawScale.Shares)
        {
            throw new InputException(
                $"{what} is for proportions, and these draws are not. Take it of the proportions."
            );
        }
    }
}
