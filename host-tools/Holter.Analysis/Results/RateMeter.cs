namespace Holter.Analysis.Results;

/// <summary>The heart rate in a period, from beats of every label.</summary>
/// <param name="Lowest">The slowest eight intervals in a row with none in doubt, if there are any.</param>
internal sealed record Rate(Period Period, BeatRange Beats, double MeanBpm, RhythmEvent? Lowest, RhythmEvent? Highest);

/// <summary>Measures the rate over each eight intervals in a row, which is called a window here.</summary>
internal sealed class RateMeter
{
    /// <summary>As on the recorder, which keeps the signal of its own lowest and highest window.</summary>
    public const int Intervals = 8;

    private const int Half = Intervals / 2;

    private readonly BeatSeries _series;

    /// <summary>The length of the window whose middle is each beat, or NaN.</summary>
    private readonly double[] _windowSeconds;

    public RateMeter(BeatSeries series)
    {
        _series = series;
        Beat[] beats = series.Beats;
        _windowSeconds = new double[beats.Length];
        for (int i = 0, unbroken = 0; i < beats.Length; i++)
        {
            _windowSeconds[i] = double.NaN;
            unbroken = series.IntervalSeconds[i] > 0 ? unbroken + 1 : 0;
            if (unbroken >= Intervals)
            {
                _windowSeconds[i - Half] = beats[i].Seconds - beats[i - Intervals].Seconds;
            }
        }
    }

    /// <summary>Null if no interval ends in the period.</summary>
    public Rate? In(Period period)
    {
        BeatRange range = _series.In(period);
        double[] intervals = _series.IntervalSeconds;
        (int count, int slowest, int fastest) = (0, -1, -1);
        (double seconds, double longest, double shortest) = (0, 0, double.MaxValue);
        for (int i = range.First; i < range.End; i++)
        {
            if (intervals[i] > 0)
            {
                count++;
                seconds += intervals[i];
            }

            double window = _windowSeconds[i];
            if ((window > longest || window < shortest) && !_series.InDoubt(i - Half, i + Half))
            {
                (slowest, longest) = window > longest ? (i, window) : (slowest, longest);
                (fastest, shortest) = window < shortest ? (i, window) : (fastest, shortest);
            }
        }

        return count == 0 ? null : new Rate(period, range, 60 * count / seconds, Window(slowest), Window(fastest));
    }

    /// <summary>
    /// Finds the episodes beyond a rate. A window counts if its rate and half of its intervals are beyond it, so one
    /// pause is no bradycardia. Windows that overlap are one episode, cut back to the intervals that are beyond.
    /// </summary>
    /// <param name="sign">1 for slower than the limit, and −1 for faster.</param>
    public void FindEpisodes(double limitBpm, int sign, double shortestSeconds, List<RhythmEvent> episodes)
    {
        double[] intervals = _series.IntervalSeconds;
        double limit = (60 / limitBpm) + (sign * BeatSeries.RoundingSeconds);
        (int first, int last, bool sure) = (-1, -1, false);
        for (int middle = 0; middle <= intervals.Length; middle++)
        {
            if (first >= 0 && (middle == intervals.Length || middle - Half > last))
            {
                RhythmEvent episode = _series.Event(first, last);
                if (episode.Period.Seconds >= shortestSeconds)
                {
                    episodes.Add(episode with { InDoubt = !sure });
                }

                (first, sure) = (-1, false);
            }

            if (middle == intervals.Length || !(sign * (_windowSeconds[middle] - (Intervals * limit)) > 0))
            {
                continue;
            }

            (int beyond, int from, int to) = (0, 0, 0);
            for (int i = middle - Half + 1; i <= middle + Half; i++)
            {
                if (sign * (intervals[i] - limit) > 0)
                {
                    from = beyond++ == 0 ? i - 1 : from;
                    to = i;
                }
            }

            if (beyond >= Half)
            {
                (first, last) = (first < 0 ? from : first, to);
                sure |= !_series.InDoubt(middle - Half, middle + Half);
            }
        }
    }

    private RhythmEvent? Window(int middle) => middle < 0 ? null : _series.Event(middle - Half, middle + Half);
}
