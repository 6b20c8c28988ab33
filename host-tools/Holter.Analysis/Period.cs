namespace Holter.Analysis;

/// <summary>A span of time, in seconds from the start of the input. The end is not part of it.</summary>
internal readonly record struct Period(double Start, double End)
{
    public double Seconds => End - Start;

    public bool Contains(double seconds) => seconds >= Start && seconds < End;
}

/// <summary>Sets of time, as lists of periods that are in order and do not touch.</summary>
internal static class Periods
{
    /// <summary>Makes a set of any periods, and joins those that are at most a distance apart.</summary>
    public static List<Period> Merged(this IEnumerable<Period> periods, double acrossSeconds = 0)
    {
        List<Period> sorted = [.. periods];
        sorted.Sort((a, b) => a.Start.CompareTo(b.Start));
        List<Period> merged = [];
        foreach (Period period in sorted)
        {
            if (period.Seconds <= 0)
            {
                continue;
            }

            if (merged.Count > 0 && period.Start - merged[^1].End <= acrossSeconds)
            {
                merged[^1] = merged[^1] with { End = Math.Max(merged[^1].End, period.End) };
            }
            else
            {
                merged.Add(period);
            }
        }

        return merged;
    }

    /// <summary>The part of a set that lies inside some bounds.</summary>
    public static List<Period> Within(this IReadOnlyList<Period> set, Period bounds)
    {
        List<Period> inside = [];
        for (int i = FirstEndingAfter(set, bounds.Start); i < set.Count && set[i].Start < bounds.End; i++)
        {
            inside.Add(new Period(Math.Max(set[i].Start, bounds.Start), Math.Min(set[i].End, bounds.End)));
        }

        return inside;
    }

    public static List<Period> During(this IReadOnlyList<Period> set, IReadOnlyList<Period> other) =>
        set.Without(set.Without(other));

    public static List<Period> Without(this IReadOnlyList<Period> set, IReadOnlyList<Period> holes)
    {
        List<Period> left = [];
        foreach (Period period in set)
        {
            double start = period.Start;
            foreach (Period hole in holes.Within(period))
            {
                left.Add(new Period(start, hole.Start));
                start = hole.End;
            }

            left.Add(new Period(start, period.End));
        }

        left.RemoveAll(period => period.Seconds <= 0);
        return left;
    }

    public static bool Covers(this IReadOnlyList<Period> set, double seconds) =>
        FirstEndingAfter(set, seconds) is int i && i < set.Count && set[i].Start <= seconds;

    public static bool Overlaps(this IReadOnlyList<Period> set, Period period) =>
        FirstEndingAfter(set, period.Start) is int i && i < set.Count && set[i].Start < period.End;

    public static double TotalSeconds(this IReadOnlyList<Period> set)
    {
        double seconds = 0;
        foreach (Period period in set)
        {
            seconds += period.Seconds;
        }

        return seconds;
    }

    private static int FirstEndingAfter(IReadOnlyList<Period> set, double seconds)
    {
        (int low, int high) = (0, set.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = set[middle].End > seconds ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
