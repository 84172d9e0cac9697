namespace Fenrir.IO;

/// <summary>Finds a sample whose year seems to be mistyped.</summary>
internal static class MistypedYears
{
    private const double Year = 365.25 * 24 * 3600;

    // A visit may be a few years late. One that lies further from all others, in years and in steps, is no visit.
    private const double MostYearsApart = 8;
    private const double MostStepsApart = 50;

    /// <summary>Fewer times than this show no order and no usual step.</summary>
    private const int LeastTimes = 5;

    /// <summary>Between neighbours that are further apart than this, almost any date would fit in some year.</summary>
    private const double WidestPlace = 0.75 * Year;

    /// <summary>In a long table, a mistyped row may belong to the very time of its neighbour.</summary>
    public static Sample? Find(Sample[] samples, bool isLong)
    {
        Sample[] times = Sorted(samples.DistinctBy(Time));
        if (!samples[0].At.Time.IsCalendar)
        {
            bool areYears = times.Count(IsYear) >= times.Length - 1 && IsYear(times[times.Length / 2]);
            return areYears ? FarApart(times, year: 1) : null;
        }

        // Where several series have a long gap, late visits are part of the design.
        Sample[][] series = samples.GroupBy(sample => sample.At.Series).Map(Changes);
        Sample[][] sorted = series.Map(own => Changes(Sorted(own)));
        bool hasOneGap = sorted.Sum(own => Steps(own).Count(step => step > WidestPlace)) == 1;
        var strays = series.Concat(hasOneGap ? sorted : []).Select(own => Stray(own, hasOneGap, isLong));
        return FarApart(times, Year) ?? strays.FirstOrDefault(stray => stray is not null);
    }

    private static double Time(Sample sample) => sample.At.Time.Value;

    private static bool IsYear(Sample sample) => PeriodText.IsYear(Time(sample));

    private static Sample[] Sorted(IEnumerable<Sample> samples) => [.. samples.OrderBy(Time)];

    private static double[] Steps(Sample[] own) =>
        Places.UpTo(own.Length - 1).Map(i => Time(own[i + 1]) - Time(own[i]));

    /// <summary>Without those that have the time of the one before.</summary>
    private static Sample[] Changes(IEnumerable<Sample> samples)
    {
        double last = double.NaN;
        return samples.Filter(sample => last != (last = Time(sample)));
    }

    /// <summary>A sample of the few that lie before or after a gap which dwarfs the usual step.</summary>
    private static Sample? FarApart(Sample[] times, double year)
    {
        double[] gaps = Steps(times);
        int few = Math.Max(1, times.Length / 10);
        double UsualStep() => gaps.Order().ElementAt((gaps.Length - 1) / 2);
        bool IsFar(int gap) => gaps[gap] > MostYearsApart * year && gaps[gap] > MostStepsApart * UsualStep();
        int? found = Places.UpTo(gaps.Length).FirstThat(gap => (gap < few || gap >= gaps.Length - few) && IsFar(gap));
        return times.Length >= LeastTimes && found is { } at ? times[at < few ? at : at + 1] : null;
    }

    /// <summary>
    /// A sample that in another year would lie between its neighbours or, at an end, within two steps of its one. It
    /// must break an order that the others keep, or else be one year off, across the table's only long gap.
    /// </summary>
    private static Sample? Stray(Sample[] own, bool hasOneGap, bool isLong)
    {
        bool IsStray(int i)
        {
            int inward = (i == 0 ? 1 : 0) - (i == own.Length - 1 ? 1 : 0);
            double from = Time(own[inward == 0 ? i - 1 : i + inward]);
            double to = inward == 0 ? Time(own[i + 1]) : (2 * from) - Time(own[i + (3 * inward)]);
            double years = Math.Round((((from + to) / 2) - Time(own[i])) / Year);
            DateTime given = own[i].At.Time.ToDateTime();
            if (years == 0 || Math.Abs(to - from) > WidestPlace || given.Year + years is < 1 or > 9999)
            {
                return false;
            }

            double mended = TimePoint.FromDateTime(given.AddYears((int)years)).Value;
            bool isInOrder = inward != 0 && (Time(own[i]) - from) * (to - from) > 0;
            bool mayBeLate = isInOrder && !(hasOneGap && Math.Abs(years) == 1 && (isLong || mended != from));
            return (mended - from) * (to - mended) >= 0 && !mayBeLate;
        }

        int[] odd = own.Length > LeastTimes ? Places.UpTo(own.Length).Filter(IsStray) : [];
        double[] steps = odd is [] ? [] : Steps([.. own.Where((_, i) => Array.BinarySearch(odd, i) < 0)]);
        return steps.Length >= LeastTimes - 1 && (steps.Min() >= 0 || steps.Max() <= 0) ? own[odd[0]] : null;
    }
}
