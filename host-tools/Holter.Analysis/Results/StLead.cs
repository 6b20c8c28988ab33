using Holter.Analysis.Waves;

namespace Holter.Analysis.Results;

/// <summary>A time in which one lead's ST level was away from its baseline. It always rests on signal.</summary>
/// <param name="PeakMicrovolts">The largest shift from the baseline. A depression is negative.</param>
/// <param name="InDoubt">Too little was measured to show that it lasted long enough, or that it did not.</param>
internal sealed record StEpisode(
    Period Period, BeatRange Beats, double PeakMicrovolts, double PeakSeconds, bool InDoubt);

/// <summary>One lead's ST episodes.</summary>
/// <param name="BaselineMicrovolts">The median of its levels, since many healthy people's is not zero.</param>
/// <param name="MeasuredSeconds">The time for which its level is known.</param>
internal sealed record StLead(double BaselineMicrovolts, double MeasuredSeconds, IReadOnlyList<StEpisode> Episodes)
{
    /// <summary>Null if the lead's level was never measured.</summary>
    public static StLead? Of(IReadOnlyList<WaveMeasurement> all, int lead, BeatSeries series, ResultLimits limits)
    {
        List<WaveMeasurement> waves = [];
        double[] levels = new double[all.Count];
        double seconds = 0;
        foreach (WaveMeasurement wave in all)
        {
            if (wave.StMicrovolts[lead] is { } level && double.IsFinite(level))
            {
                levels[waves.Count] = level;
                waves.Add(wave);
                seconds += SecondsOf(wave);
            }
        }

        if (waves.Count == 0)
        {
            return null;
        }

        double[] sorted = (double[])levels.Clone();
        Array.Sort(sorted, 0, waves.Count);
        double baseline = (sorted[(waves.Count - 1) / 2] + sorted[waves.Count / 2]) / 2;
        for (int i = 0; i < waves.Count; i++)
        {
            levels[i] -= baseline;
        }

        return new StLead(baseline, Math.Min(seconds, series.Whole.End), FindEpisodes(waves, levels, series, limits));
    }

    /// <summary>Its period runs between beats, so it lacks one interval of the time that it stands for.</summary>
    private static double SecondsOf(WaveMeasurement wave) => wave.Period.Seconds + (wave.RrMs / 1000);

    /// <summary>
    /// An episode is shifted for the limit's time with no measurement to the contrary, and goes on through any lapse
    /// that is shorter than that. Time that was not measured never counts towards it.
    /// </summary>
    private static List<StEpisode> FindEpisodes(
        List<WaveMeasurement> waves, double[] shifts, BeatSeries series, ResultLimits limits)
    {
        List<StEpisode> episodes = [];
        for (int first = 0; first < waves.Count; first++)
        {
            if (Math.Abs(shifts[first]) < limits.StMicrovolts)
            {
                continue;
            }

            int sign = Math.Sign(shifts[first]);
            (int last, int peak, int heldFrom) = (first, first, first);
            (double held, double longestHeld, double longestPossible) = (0, 0, 0);
            for (int i = first; i < waves.Count; i++)
            {
                double shift = sign * shifts[i];
                if (waves[i].Period.Start - waves[last].Period.End >= limits.StSeconds || shift <= -limits.StMicrovolts)
                {
                    break;
                }

                if (shift < limits.StMicrovolts)
                {
                    (held, heldFrom) = (0, i + 1);
                    continue;
                }

                (last, peak) = (i, shift > sign * shifts[peak] ? i : peak);
                held += SecondsOf(waves[i]);
                longestHeld = Math.Max(longestHeld, held);
                double since = heldFrom > 0 ? waves[heldFrom - 1].Period.End : 0;
                double until = i + 1 < waves.Count ? waves[i + 1].Period.Start : series.Whole.End;
                longestPossible = Math.Max(longestPossible, until - since);
            }

            // Measurements are cut at whole beats, so those of a full minute may fall short by an interval.
            bool sure = longestHeld + (waves[last].RrMs / 1000) >= limits.StSeconds;
            if (sure || longestPossible >= limits.StSeconds)
            {
                var period = new Period(waves[first].Period.Start, waves[last].Period.End);
                BeatRange beats = series.In(period with { End = period.End + BeatSeries.RoundingSeconds });
                double peakSeconds = (waves[peak].Period.Start + waves[peak].Period.End) / 2;
                episodes.Add(new StEpisode(period, beats, shifts[peak], peakSeconds, InDoubt: !sure));
            }

            first = last;
        }

        return episodes;
    }
}
