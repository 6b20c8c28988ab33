namespace Holter.Analysis.Results;

/// <summary>Finds analysable time with no beat.</summary>
internal static class Pauses
{
    /// <summary>
    /// A heart that stops for good leaves no interval. So silence at either end of an analysable period, or all
    /// through it, is a pause too.
    /// </summary>
    public static void Find(BeatSeries series, ResultLimits limits, List<RhythmEvent> pauses)
    {
        double shortest = limits.PauseSeconds - BeatSeries.RoundingSeconds;
        Beat[] beats = series.Beats;
        foreach (Period period in series.Analysable)
        {
            BeatRange range = series.In(period);
            double since = period.Start;
            for (int i = range.First; i <= range.End; i++)
            {
                bool beatBefore = i > range.First;
                bool beatAfter = i < range.End;
                var silence = new Period(since, beatAfter ? beats[i].Seconds : period.End);
                since = silence.End;
                if (silence.Seconds >= shortest)
                {
                    var ends = new BeatRange(beatBefore ? i - 1 : i, (beatBefore ? 1 : 0) + (beatAfter ? 1 : 0));
                    pauses.Add(new RhythmEvent(silence, ends, series.BasisOf(silence, ends), Bpm: null)
                    {
                        InDoubt = beatAfter && beats[i].IntervalInDoubt,
                        IsOpen = !beatBefore || !beatAfter,
                    });
                }
            }
        }
    }
}
