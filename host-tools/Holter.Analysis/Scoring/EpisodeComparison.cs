using Holter.Signals;

namespace Holter.Analysis.Scoring;

/// <summary>Episodes by count, where any overlap is a match, and by their duration in seconds.</summary>
internal readonly record struct EpisodeScore(Agreement Episodes, Agreement Duration)
{
    public static EpisodeScore operator +(EpisodeScore a, EpisodeScore b) =>
        new(a.Episodes + b.Episodes, a.Duration + b.Duration);
}

/// <summary>The episode-by-episode comparison of ANSI/AAMI EC57, with the same counts as WFDB's epicmp.</summary>
/// <remarks>
/// The arguments are those of <see cref="BeatComparison.Compare"/>, but a length of 0 stops at the last annotation of
/// either list.
/// </remarks>
internal static class EpisodeComparison
{
    private const string AfLabel = "(AFIB";
    private const string FlutterLabel = "(AFL";

    /// <summary>Atrial fibrillation. Flutter is another rhythm, so AF that is reported during it is false.</summary>
    public static EpisodeScore Af(
        IEnumerable<Annotation> reference, IEnumerable<Annotation> test, double rate, double fromSeconds, long length)
        => Compare(reference, test, rate, fromSeconds, length, AfSwitch, _ => null);

    /// <summary>The same, but what the test reports during the reference's flutter is left out.</summary>
    public static EpisodeScore AfOutsideFlutter(
        IEnumerable<Annotation> reference, IEnumerable<Annotation> test, double rate, double fromSeconds, long length)
        => Compare(reference, test, rate, fromSeconds, length, AfSwitch, mark => RhythmSwitch(mark, FlutterLabel));

    /// <summary>Ventricular fibrillation or flutter, between its brackets. Rhythm labels play no part.</summary>
    public static EpisodeScore Vf(
        IEnumerable<Annotation> reference, IEnumerable<Annotation> test, double rate, double fromSeconds, long length)
        => Compare(reference, test, rate, fromSeconds, length, VfSwitch, _ => null);

    public static bool StartsAf(Annotation mark) => AfSwitch(mark) == true;

    // A switch says whether an annotation turns a kind of episode on or off, or is null if it does neither.
    private static bool? AfSwitch(Annotation mark) => RhythmSwitch(mark, AfLabel);

    private static bool? RhythmSwitch(Annotation mark, string label) =>
        mark.Code == AnnotationCode.Rhythm ? (mark.Text ?? "").StartsWith(label, StringComparison.Ordinal) : null;

    private static bool? VfSwitch(Annotation mark) =>
        mark.Code is AnnotationCode.VfOnset or AnnotationCode.VfEnd ? mark.Code == AnnotationCode.VfOnset : null;

    private static EpisodeScore Compare(
        IEnumerable<Annotation> reference,
        IEnumerable<Annotation> test,
        double rate,
        double fromSeconds,
        long length,
        Func<Annotation, bool?> episode,
        Func<Annotation, bool?> excused)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rate);
        ArgumentOutOfRangeException.ThrowIfNegative(fromSeconds);
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        Annotation[] references = [.. reference.OrderBy(mark => mark.Sample)];
        Annotation[] tests = [.. test.OrderBy(mark => mark.Sample)];
        long end = length > 0 ? length : Math.Max(references.LastOrDefault().Sample, tests.LastOrDefault().Sample);
        var scored = new Period(BeatComparison.ToSamples(fromSeconds, rate) / rate, end / rate);

        List<Period> real = Episodes(references, episode, rate, scored);
        List<Period> reported = Episodes(tests, episode, rate, scored);
        var found = Confirm(real, reported.Merged(), []);
        var right = Confirm(reported, real.Merged(), Episodes(references, excused, rate, scored).Merged());
        return new EpisodeScore(
            new Agreement(found.Matched, found.Unmatched, right.Matched, right.Unmatched),
            new Agreement(found.SharedSeconds, found.LoneSeconds, right.SharedSeconds, right.LoneSeconds));
    }

    /// <summary>The episodes, cut to the scored period. As in epicmp, one of no length still counts.</summary>
    private static List<Period> Episodes(Annotation[] marks, Func<Annotation, bool?> turn, double rate, Period scored)
    {
        List<Period> episodes = [];
        bool isOn = false;
        foreach (Annotation mark in marks)
        {
            if (turn(mark) == !isOn)
            {
                isOn = !isOn;
                if (isOn)
                {
                    episodes.Add(new Period(mark.Sample / rate, scored.End));
                }
                else
                {
                    episodes[^1] = episodes[^1] with { End = mark.Sample / rate };
                }
            }
        }

        return
        [
            .. episodes.Where(episode => episode.Start < scored.End)
                .Select(episode => new Period(Math.Max(episode.Start, scored.Start), Math.Min(episode.End, scored.End)))
                .Where(episode => episode.Seconds >= 0),
        ];
    }

    private static (int Matched, int Unmatched, double SharedSeconds, double LoneSeconds) Confirm(
        List<Period> episodes, List<Period> others, List<Period> excused)
    {
        (int matched, int unmatched, double sharedSeconds, double loneSeconds) = (0, 0, 0, 0);
        foreach (Period episode in episodes)
        {
            double shared = others.Within(episode).TotalSeconds();
            List<Period> counted = new[] { episode }.Without(excused);
            matched += shared > 0 ? 1 : 0;
            unmatched += shared == 0 && (counted.Count > 0 || !excused.Covers(episode.Start)) ? 1 : 0;
            sharedSeconds += shared;
            loneSeconds += counted.Without(others).TotalSeconds();
        }

        return (matched, unmatched, sharedSeconds, loneSeconds);
    }
}
