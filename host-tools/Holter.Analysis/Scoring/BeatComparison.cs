using Holter.Signals;

namespace Holter.Analysis.Scoring;

/// <summary>The beat-by-beat comparison of ANSI/AAMI EC57, with the same counts as WFDB's bxb.</summary>
/// <remarks>Shutdown marks need no handling: a beat that is missed or added during one counts like any other.</remarks>
internal static class BeatComparison
{
    /// <summary>EC57 leaves the first five minutes to the algorithm for learning.</summary>
    public const double LearningSeconds = 300;

    public const double MatchWindowSeconds = 0.15;

    /// <summary>Scores test annotations against the reference, both in samples at <paramref name="rate"/>.</summary>
    /// <param name="length">The record's length in samples, or 0 to stop at the last reference beat.</param>
    public static BeatScore Compare(
        IEnumerable<Annotation> reference, IEnumerable<Annotation> test, double rate, double fromSeconds, long length)
        => new ConfusionMatrix(Pairs(reference, test, rate, fromSeconds, length)).Score;

    /// <summary>Every pair that <see cref="Compare"/> counts, in time order.</summary>
    public static List<BeatPair> Pairs(
        IEnumerable<Annotation> reference, IEnumerable<Annotation> test, double rate, double fromSeconds, long length)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rate);
        ArgumentOutOfRangeException.ThrowIfNegative(fromSeconds);
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        long start = ToSamples(fromSeconds, rate);
        if (length > 0 && length < start)
        {
            return [];
        }

        long window = ToSamples(MatchWindowSeconds, rate);
        var references = new BeatCursor(reference);
        var tests = new BeatCursor(test);
        List<BeatPair> pairs = [];
        if (SkipLearningPeriod(references, tests, start, window))
        {
            AddMatch(pairs, references.Take(), tests.Take());
        }

        while (length > 0 ? Math.Min(references.Current.Sample, tests.Current.Sample) <= length : !references.IsAtEnd)
        {
            bool testIsFirst = tests.Current.Sample < references.Current.Sample;
            if (testIsFirst ? IsMatch(tests, references, window) : IsMatch(references, tests, window))
            {
                AddMatch(pairs, references.Take(), tests.Take());
            }
            else if (!testIsFirst)
            {
                Add(pairs, references.Take(), null);
            }
            else if (references.IsInVf(tests.Current.Sample))
            {
                tests.Take();
            }
            else
            {
                Add(pairs, null, tests.Take());
            }
        }

        return pairs;
    }

    /// <summary>Moves both cursors to the first beats that count.</summary>
    /// <returns>True if the test beat in hand is before the start, and counts because it is a match.</returns>
    private static bool SkipLearningPeriod(BeatCursor references, BeatCursor tests, long start, long window)
    {
        references.Take();
        while (references.Current.Sample < start && !references.IsAtEnd)
        {
            references.Take();
        }

        tests.Take();
        while (tests.Next.Sample < start && !tests.IsAtEnd)
        {
            tests.Take();
        }

        Annotation first = references.Current;
        long gap = Distance(first, tests.Current);
        if (gap <= window && gap < Distance(first, tests.Next))
        {
            return true;
        }

        // A test beat just after the start may belong to a reference beat just before it.
        tests.Take();
        if (tests.Current.Sample - start <= window && Distance(first, tests.Next) < Distance(first, tests.Current))
        {
            tests.Take();
        }

        return false;
    }

    /// <summary>
    /// Two beats within the window match, unless the earlier one's successor is as near to the later one and has no
    /// nearer partner of its own.
    /// </summary>
    private static bool IsMatch(BeatCursor earlier, BeatCursor later, long window)
    {
        long gap = Distance(earlier.Current, later.Current);
        long rivalGap = Distance(earlier.Next, later.Current);
        return gap <= window && (gap < rivalGap || Distance(earlier.Next, later.Next) < rivalGap);
    }

    private static void AddMatch(List<BeatPair> pairs, Annotation reference, Annotation test)
    {
        // As in bxb, a beat that matches a cursor's placeholder is not counted.
        if (reference.Code != AnnotationCode.None && test.Code != AnnotationCode.None)
        {
            Add(pairs, reference, test);
        }
    }

    private static void Add(List<BeatPair> pairs, Annotation? reference, Annotation? test)
    {
        var pair = new BeatPair(BeatOrNone(reference), BeatOrNone(test));
        if (pair != default)
        {
            pairs.Add(pair);
        }
    }

    private static Annotation? BeatOrNone(Annotation? annotation) =>
        annotation?.Code.BeatClass() == BeatClass.None ? null : annotation;

    private static long Distance(Annotation a, Annotation b) => Math.Abs(a.Sample - b.Sample);

    public static long ToSamples(double seconds, double rate) => (long)((seconds * rate) + 0.5);
}
