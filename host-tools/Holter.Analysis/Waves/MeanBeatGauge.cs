using Holter.Analysis.Reading;

namespace Holter.Analysis.Waves;

/// <summary>Reads intervals and ST levels from the mean beats of all leads. It is reused for each window.</summary>
/// <remarks>
/// Each lead is delineated by itself. A wave starts with the early leads and ends with the late ones, but each lead
/// counts by the size of its wave, so that one faint lead cannot stretch an interval.
/// </remarks>
internal sealed class MeanBeatGauge(MeanBeat[] means)
{
    private const double MsPerSample = 1000.0 / Stretch.Rate;

    // A lead is dead if its complex is smaller than this, or no larger than what is left of its noise.
    private const float SmallestQrsMicrovolts = 50;
    private const float SmallestQrsInErrors = 6;

    // Half of the 100 µV at which an ST level starts to matter is two such errors.
    private const float LargestErrorMicrovolts = 25;

    // The share of the leads' weight that lies before each common bound.
    private const float POnsetQuantile = 0.3f;
    private const float QrsOnsetQuantile = 0.1f;
    private const float QrsEndQuantile = 0.7f;
    private const float TEndQuantile = 0.6f;

    // Fibrillation waves do not keep time with the beats, so their mean is no larger than a few of its errors.
    private const float SmallestPInErrors = 5f;
    private const float SmallestIrregularPInErrors = 10f;

    // Among twelve leads, one or two will pass that test by chance.
    private const float FewestPLeadsShare = 0.3f;

    // In an irregular rhythm, the T wave before comes as close as it would after this share of the interval.
    private const float IrregularRoom = 0.85f;

    // The end of a lower T wave cannot be placed.
    private const float SmallestTMicrovolts = 30f;
    private const float SmallestTInErrors = 4f;

    // ST is read 80 ms after the J point. Above 100 a minute that is on the T wave, so it is read at 60 ms.
    private const int StDelay = 20;
    private const int FastStDelay = 15;
    private const float FastInterval = 0.6f * Stretch.Rate;

    // A level is the mean of 20 ms, which cancels 50 Hz mains. That of the PR segment ends just before the complex.
    private const int LevelSamples = 5;
    private const int PrLevelLead = 4;

    private readonly float[] _onsets = new float[means.Length];
    private readonly float[] _ends = new float[means.Length];
    private readonly float[] _weights = new float[means.Length];

    /// <param name="usable">Which leads have a mean beat. Those that prove dead or noisy are unmarked.</param>
    /// <param name="isIrregular">The intervals are as uneven as in atrial fibrillation.</param>
    /// <returns>Null if no lead shows a QRS complex.</returns>
    public WaveMeasurement? Measure(Period period, int beats, float interval, bool isIrregular, Span<bool> usable)
    {
        for (int lead = 0; lead < means.Length; lead++)
        {
            MeanBeat mean = means[lead];
            QrsComplex qrs = usable[lead] ? QrsDelineator.Find(mean.Microvolts, MeanBeat.Middle) ?? default : default;
            float size = Math.Abs(qrs.Main.Microvolts);
            usable[lead] = size >= Math.Max(SmallestQrsMicrovolts, SmallestQrsInErrors * mean.ErrorMicrovolts)
                && mean.ErrorMicrovolts <= LargestErrorMicrovolts;
            (_onsets[lead], _ends[lead], _weights[lead]) = (qrs.Onset, qrs.End, usable[lead] ? size : 0);
        }

        if (Ranks.Quantile(_onsets, _weights, QrsOnsetQuantile) is not float onset
            || Ranks.Quantile(_ends, _weights, QrsEndQuantile) is not float end)
        {
            return null;
        }

        double?[] st = new double?[means.Length];
        for (int lead = 0; lead < means.Length; lead++)
        {
            float[] mean = means[lead].Microvolts;
            float at = end + (interval < FastInterval ? FastStDelay : StDelay);
            st[lead] = usable[lead] ? Level(mean, at) - Level(mean, onset - PrLevelLead) : null;
        }

        float? tEnd = TEnd(onset, end, interval, usable);
        float before = MeanBeat.Middle - (interval * (isIrregular ? IrregularRoom : 1));
        float earliest = (before + (tEnd - MeanBeat.Middle)) ?? WaveDelineator.LikelyTEnd(before, interval);
        float? pOnset = POnset(earliest, onset, isIrregular, usable);
        return new WaveMeasurement(
            period, beats, interval * MsPerSample,
            (onset - pOnset) * MsPerSample, (end - onset) * MsPerSample, (tEnd - onset) * MsPerSample, st);
    }

    private static float Level(float[] microvolts, float middle)
    {
        float sum = 0;
        for (int i = 0, first = (int)MathF.Round(middle) - (LevelSamples / 2); i < LevelSamples; i++)
        {
            sum += microvolts[first + i];
        }

        return sum / LevelSamples;
    }

    private float? TEnd(float qrsOnset, float qrsEnd, float interval, ReadOnlySpan<bool> usable)
    {
        int next = MeanBeat.Middle + (int)interval;
        for (int lead = 0; lead < means.Length; lead++)
        {
            MeanBeat mean = means[lead];
            Wave t = usable[lead]
                ? SlowWaveDelineator.FindT(mean.Microvolts, qrsOnset, qrsEnd, interval, next) ?? default
                : default;
            float least = Math.Max(SmallestTMicrovolts, SmallestTInErrors * mean.ErrorMicrovolts);
            (_ends[lead], _weights[lead]) = (t.End, t.HeightMicrovolts >= least ? t.HeightMicrovolts : 0);
        }

        return Ranks.Quantile(_ends, _weights, TEndQuantile);
    }

    private float? POnset(float earliest, float qrsOnset, bool isIrregular, ReadOnlySpan<bool> usable)
    {
        (int leads, int withP) = (0, 0);
        for (int lead = 0; lead < means.Length; lead++)
        {
            MeanBeat mean = means[lead];
            Wave p = usable[lead] ? SlowWaveDelineator.FindP(mean.Microvolts, earliest, qrsOnset) ?? default : default;
            float least = (isIrregular ? SmallestIrregularPInErrors : SmallestPInErrors) * mean.PErrorMicrovolts;
            (_onsets[lead], _weights[lead]) = (p.Onset, p.HeightMicrovolts >= least ? p.HeightMicrovolts : 0);
            (leads, withP) = (leads + (usable[lead] ? 1 : 0), withP + (_weights[lead] > 0 ? 1 : 0));
        }

        return withP >= FewestPLeadsShare * leads ? Ranks.Quantile(_onsets, _weights, POnsetQuantile) : null;
    }
}
