using System.Runtime.CompilerServices;

namespace Holter.Analysis.Waves;

/// <summary>Finds a P or T wave in the fourth wavelet scale: Cenzabelo's 3.2.3, steps 6b and 6c.</summary>
/// <remarks>
/// The paper gives no neighbourhoods or thresholds, so these are what measured best on LUDB and the QT Database. It
/// departs from the paper three times. Only the signal on the wave's side of the QRS complex is transformed, because
/// at this scale the complex would spread over the end of P. A slope is significant by the height that it climbs,
/// not by its extreme. And a bound is where the slope dies away, not a fixed time from that extreme.
/// </remarks>
internal static class SlowWaveDelineator
{
    private const int Scale = 4;
    private const int MostTurns = 24;

    // P is sought this far ahead of the QRS complex, in samples of 4 ms.
    private const int LongestPr = 85;

    // From the QRS onset, in samples at 60 a minute. Both follow the square root of the interval.
    private const float LatestTPeak = 115f;
    private const float LatestTEnd = 160f;

    // T is not sought in the last samples before the next beat's time, which hold its QRS onset and its P.
    private const int NextBeatRoom = 30;

    // However long a pause is, T comes no later than after this interval.
    private const float LongestInterval = 1.6f * Reading.Stretch.Rate;

    private static readonly Rules P = new(
        SmallestMicrovolts: 20f, RippleShare: 0.1f, LargerSlopeWeight: 0.2f, LevelWeight: 0.2f, DelayWeight: 0.3f,
        SecondPhaseShare: 0.5f, OnsetFootShare: 0.5f, EndFootShare: 0.6f, TailShare: 0.5f);

    private static readonly Rules T = new(
        SmallestMicrovolts: 20f, RippleShare: 0.1f, LargerSlopeWeight: 0.3f, LevelWeight: 0.3f, DelayWeight: 0.1f,
        SecondPhaseShare: 0.4f, OnsetFootShare: 0.3f, EndFootShare: 0.35f, TailShare: 0.5f);

    /// <param name="earliest">The end of the T wave before, in samples.</param>
    public static Wave? FindP(ReadOnlySpan<float> microvolts, float earliest, float qrsOnset)
    {
        int last = (int)qrsOnset;
        int first = Math.Max(0, Math.Max((int)earliest, last - LongestPr));
        return Find(microvolts, first, last, last, microvolts[last], P, qrsIsAfter: true);
    }

    /// <param name="interval">The usual interval between beats, in samples.</param>
    /// <param name="nextBeat">The sample of the next beat, which may lie past the signal's end.</param>
    public static Wave? FindT(ReadOnlySpan<float> microvolts, float qrsOnset, float qrsEnd, float interval, int nextBeat)
    {
        float stretch = MathF.Sqrt(Math.Min(interval, LongestInterval) / Reading.Stretch.Rate);
        int last = Math.Min((int)(qrsOnset + (LatestTEnd * stretch)), nextBeat - NextBeatRoom);
        int latestPeak = (int)(qrsOnset + (LatestTPeak * stretch));
        return Find(
            microvolts, (int)qrsEnd + 1, Math.Min(last, microvolts.Length - 1), latestPeak,
            microvolts[(int)qrsOnset], T, qrsIsAfter: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Wave? Find(
        ReadOnlySpan<float> microvolts, int first, int last, int latestPeak, float baseline, Rules rules,
        bool qrsIsAfter)
    {
        int length = last - first + 1;
        if (length < WaveletTransform.GainOf(Scale))
        {
            return null;
        }

        Span<float> room = stackalloc float[WaveletTransform.RoomFor(length, Scale)];
        ReadOnlySpan<float> slope = WaveletTransform.Scale(microvolts.Slice(first, length), Scale, room);
        Span<Peak> turns = stackalloc Peak[MostTurns];
        turns = turns[..FindTurns(slope, microvolts[first..], baseline, rules.RippleShare, turns)];

        (int best, float bestScore) = (0, 0);
        for (int i = 1; i < turns.Length - 1 && first + turns[i].Sample <= latestPeak; i++)
        {
            (float before, float after) = (Climb(turns, i - 1), Climb(turns, i));
            float fromQrs = (float)(qrsIsAfter ? length - turns[i].Sample : turns[i].Sample) / LongestPr;
            float score = Math.Min(before, after) + (rules.LargerSlopeWeight * Math.Max(before, after))
                + (rules.LevelWeight * Outward(turns, i));
            score /= 1 + (rules.DelayWeight * fromQrs * fromQrs);
            (best, bestScore) = score > bestScore ? (i, score) : (best, bestScore);
        }

        float height = best == 0 ? 0 : (Climb(turns, best - 1) + Climb(turns, best)) / 2;
        if (height < rules.SmallestMicrovolts)
        {
            return null;
        }

        float least = rules.SecondPhaseShare * Math.Max(Outward(turns, best), height / 2);
        float earlier = best > 1 ? Math.Min(Outward(turns, best - 1), Climb(turns, best - 2)) : 0;
        float later = best < turns.Length - 2 ? Math.Min(Outward(turns, best + 1), Climb(turns, best + 1)) : 0;
        int opening = earlier > Math.Max(least, later) ? best - 1 : best;
        int closing = opening == best && later > least ? best + 1 : best;
        bool upFirst = turns[opening].Microvolts > turns[opening - 1].Microvolts;
        int peak = first + turns[best].Sample;
        return new Wave(
            first + Bound(slope, turns[opening].Sample, turns[opening - 1].Sample, rules.OnsetFootShare, rules),
            new Peak(peak, microvolts[peak] - baseline),
            first + Bound(slope, turns[closing].Sample, turns[closing + 1].Sample, rules.EndFootShare, rules),
            opening == closing
                ? (upFirst ? WaveForm.Upright : WaveForm.Inverted)
                : (upFirst ? WaveForm.UpDown : WaveForm.DownUp),
            height);
    }

    /// <summary>
    /// Lists the two ends and the zero crossings between them, with the smoothed signal's level at each. A ripple on a
    /// larger slope is passed over.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FindTurns(
        ReadOnlySpan<float> slope, ReadOnlySpan<float> signal, float baseline, float rippleShare, Span<Peak> turns)
    {
        float perCell = 1f / WaveletTransform.GainOf(Scale);
        float level = ((signal[0] + signal[1] + signal[2] + signal[3]) / 4) - baseline;
        (float lowest, float highest) = (level, level);
        turns[0] = new Peak(0, level);
        int count = 1;
        for (int i = 1; i < slope.Length && count < turns.Length; i++)
        {
            level += slope[i - 1] * perCell;
            if ((slope[i] > 0) != (slope[i - 1] > 0) || i == slope.Length - 1)
            {
                turns[count++] = new Peak(i, level);
                (lowest, highest) = (Math.Min(lowest, level), Math.Max(highest, level));
            }
        }

        float ripple = rippleShare * (highest - lowest);
        for (int i = 1; i < count - 2; i++)
        {
            float climb = Climb(turns, i);
            if (climb < ripple && climb <= Climb(turns, i - 1) && climb <= Climb(turns, i + 1))
            {
                turns[(i + 2)..count].CopyTo(turns[i..]);
                count -= 2;
                i = Math.Max(0, i - 3);
            }
        }

        return count;
    }

    private static float Climb(ReadOnlySpan<Peak> turns, int from) =>
        Math.Abs(turns[from + 1].Microvolts - turns[from].Microvolts);

    /// <summary>How far a crest is above the baseline, or a trough below it.</summary>
    private static float Outward(ReadOnlySpan<Peak> turns, int i) =>
        turns[i].Microvolts > turns[i - 1].Microvolts ? turns[i].Microvolts : -turns[i].Microvolts;

    /// <summary>The foot of the slope that leads from a wave's peak to the next turn, on either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Bound(ReadOnlySpan<float> slope, int peak, int turn, float footShare, Rules rules)
    {
        int step = turn > peak ? 1 : -1;
        int steepest = Slopes.Steepest(slope, Math.Min(peak, turn), Math.Max(peak, turn) - 1);
        int extreme = steepest;
        for (int i = step > 0 ? peak : peak - 1; i != steepest; i += step)
        {
            // A slope further out may be steeper and yet belong to another wave.
            float share = slope[i] / slope[steepest];
            if (share > rules.TailShare && share > slope[i + step] / slope[steepest])
            {
                extreme = i;
                break;
            }
        }

        return Slopes.Foot(slope, extreme, step, footShare);
    }

    /// <param name="SmallestMicrovolts">A lower wave is absent.</param>
    /// <param name="RippleShare">A climb of less than this share of the whole range does not split a slope.</param>
    /// <param name="LargerSlopeWeight">A peak scores its lesser slope's height, and this much of the other's.</param>
    /// <param name="LevelWeight">It also scores this much of its distance from the baseline.</param>
    /// <param name="DelayWeight">How fast the score falls with the time from the QRS complex.</param>
    /// <param name="SecondPhaseShare">An opposite peak of this share of the wave makes it biphasic.</param>
    /// <param name="OnsetFootShare">The wave starts where its first slope is this share of its extreme.</param>
    /// <param name="EndFootShare">The same for its end and its last slope.</param>
    /// <param name="TailShare">An extreme nearer the peak is preferred, if it is this share of the steepest.</param>
    private sealed record Rules(
        float SmallestMicrovolts, float RippleShare, float LargerSlopeWeight, float LevelWeight, float DelayWeight,
        float SecondPhaseShare, float OnsetFootShare, float EndFootShare, float TailShare);
}
