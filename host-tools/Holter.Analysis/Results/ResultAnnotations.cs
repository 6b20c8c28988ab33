using Holter.Signals;

namespace Holter.Analysis.Results;

/// <summary>The beats, rhythms, VF and unreadable time of some results, as MIT annotations in order.</summary>
internal sealed class ResultAnnotations
{
    /// <summary>WFDB's subtype for "no signal can be read". The mark that ends it has none.</summary>
    private const int AllUnreadable = -1;

    /// <summary>A slower run is an escape or accelerated rhythm, and no tachycardia.</summary>
    private const double TachycardiaBpm = 100;

    /// <summary>AF on both sides of a lapse this short is not marked as ending there.</summary>
    private const double LongestLapseSeconds = 60;

    /// <summary>A rhythm of beats ends this long after its last, so that the mark comes after that beat.</summary>
    private const double TailSeconds = 0.1;

    private const string NormalRhythm = "(N";

    private readonly HolterResults _results;
    private readonly double _sampleRate;
    private readonly List<Mark> _marks = [];

    private ResultAnnotations(HolterResults results, double sampleRate)
    {
        (_results, _sampleRate) = (results, sampleRate);
        Interpretation interpretation = results.Interpretation;
        List<Period> vf = PeriodsOf(EventKind.Vf);
        List<Period> blind = results.Series.Excluded.Without(vf);
        AddPairs(vf, AnnotationCode.VfOnset, AnnotationCode.VfEnd, 0);
        AddPairs(blind, AnnotationCode.Noise, AnnotationCode.Noise, AllUnreadable);

        List<Period> af = PeriodsOf(EventKind.Af);
        foreach (Period lapse in blind)
        {
            if (lapse.Seconds <= LongestLapseSeconds && interpretation.Af.Covers(lapse.End)
                && interpretation.Af.Covers(lapse.Start - BeatSeries.RoundingSeconds))
            {
                af.Add(lapse);
            }
        }

        // Where rhythms overlap, the first of these names the time. Scoring ends AF at any other mark, so AF is ahead
        // of the runs inside it, which their beats still show.
        AddRhythms(
        [
            new("(VFL", vf),
            new("(AFIB", af.Merged()),
            new("(VT", PeriodsOf(EventKind.VentricularRun, fromBpm: TachycardiaBpm)),
            new("(IVR", PeriodsOf(EventKind.VentricularRun)),
            new("(SVTA", PeriodsOf(EventKind.SupraventricularRun, fromBpm: TachycardiaBpm)),
            new("(B", PeriodsOf(EventKind.VentricularBigeminy)),
            new("(T", PeriodsOf(EventKind.VentricularTrigeminy)),
            new("(AB", PeriodsOf(EventKind.SupraventricularBigeminy)),
            new("(P", PeriodsOf(EventKind.Pacing)),
            new("(SBR", PeriodsOf(EventKind.Bradycardia)),
            new(NormalRhythm, [results.Series.Whole]),
        ]);
        _marks.Sort((a, b) => a.Order.CompareTo(b.Order));
    }

    /// <summary>The order at one sample. bxb wants nothing between the marks of an unreadable stretch.</summary>
    private enum Turn
    {
        Closing,
        Rhythm,
        Beat,
        Opening,
    }

    /// <summary>A beat's number is its cluster, counted from 1, or 0 if it has none or that does not fit.</summary>
    public static IEnumerable<Annotation> Of(HolterResults results, double sampleRate)
    {
        var self = new ResultAnnotations(results, sampleRate);
        List<Mark> marks = self._marks;
        long lastSample = self.SampleAt(results.Interpretation.Seconds) - 1;
        int next = 0;
        foreach (Beat beat in results.Interpretation.Beats)
        {
            long sample = Math.Min(self.SampleAt(beat.Seconds), lastSample);
            for (; next < marks.Count && marks[next].Order < OrderOf(sample, Turn.Beat); next++)
            {
                yield return marks[next].Annotation;
            }

            int number = beat.Cluster < sbyte.MaxValue ? beat.Cluster + 1 : 0;
            yield return new Annotation(sample, CodeOf(beat.Label), Number: number);
        }

        for (; next < marks.Count; next++)
        {
            yield return marks[next].Annotation;
        }
    }

    private static long OrderOf(long sample, Turn turn) => (sample * ((int)Turn.Opening + 1)) + (int)turn;

    public static AnnotationCode CodeOf(BeatLabel label) => label switch
    {
        BeatLabel.Normal => AnnotationCode.Normal,
        BeatLabel.Supraventricular => AnnotationCode.Svpb,
        BeatLabel.Ventricular => AnnotationCode.Pvc,
        BeatLabel.Fusion => AnnotationCode.Fusion,
        BeatLabel.Paced => AnnotationCode.Paced,
        _ => AnnotationCode.Unknown,
    };

    private long SampleAt(double seconds) => Math.Max(0, (long)Math.Round(seconds * _sampleRate));

    private List<Period> PeriodsOf(EventKind kind, double fromBpm = 0)
    {
        List<Period> periods = [];
        foreach (RhythmEvent one in _results.Events[kind])
        {
            if (one.Bpm < fromBpm)
            {
                continue;
            }

            Period period = one.Period;
            periods.Add(kind is EventKind.Af or EventKind.Vf ? period : period with { End = period.End + TailSeconds });
        }

        return periods.Merged().Without(kind == EventKind.Vf ? [] : _results.Series.Excluded);
    }

    private void AddPairs(List<Period> periods, AnnotationCode opening, AnnotationCode closing, int subType)
    {
        foreach (Period period in periods)
        {
            (long start, long end) = (SampleAt(period.Start), SampleAt(period.End));
            if (start < end)
            {
                _marks.Add(new Mark(OrderOf(start, Turn.Opening), new Annotation(start, opening, subType)));
                _marks.Add(new Mark(OrderOf(end, Turn.Closing), new Annotation(end, closing)));
            }
        }
    }

    private void AddRhythms(Rhythm[] rhythms)
    {
        List<Mark> changes = [];
        List<Period> free = [_results.Series.Whole];
        foreach (Rhythm rhythm in rhythms)
        {
            List<Period> left = free.Without(rhythm.Periods);
            foreach (Period period in free.Without(left))
            {
                long sample = SampleAt(period.Start);
                if (sample < SampleAt(period.End))
                {
                    var change = new Annotation(sample, AnnotationCode.Rhythm, Text: rhythm.Name);
                    changes.Add(new Mark(OrderOf(sample, Turn.Rhythm), change));
                }
            }

            free = left;
        }

        changes.Sort((a, b) => a.Order.CompareTo(b.Order));
        for (int i = 0; i < changes.Count; i++)
        {
            if (i == 0 || changes[i].Annotation.Text != changes[i - 1].Annotation.Text)
            {
                _marks.Add(changes[i]);
            }
        }
    }

    private sealed record Rhythm(string Name, List<Period> Periods);

    private sealed record Mark(long Order, Annotation Annotation);
}
