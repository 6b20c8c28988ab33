namespace Holter.Analysis.Waves;

/// <summary>Marks the waves of one beat in one lead at 250 Hz, by Cenzabelo's wavelet method (3.2.2, 3.2.3).</summary>
internal static class WaveDelineator
{
    // The T wave before is taken to end this long after its beat's time, in samples at 60 a minute.
    private const float UsualTEnd = 90f;

    /// <param name="at">The beat's sample.</param>
    /// <param name="before">Samples since the beat before.</param>
    /// <param name="after">Samples until the next.</param>
    /// <returns>Null if the lead shows no QRS complex there.</returns>
    public static BeatWaves? Delineate(ReadOnlySpan<float> microvolts, int at, int before, int after)
    {
        if (QrsDelineator.Find(microvolts, at) is not { } qrs)
        {
            return null;
        }

        return new BeatWaves(
            SlowWaveDelineator.FindP(microvolts, EndOfTBefore(at, before), qrs.Onset),
            qrs,
            SlowWaveDelineator.FindT(microvolts, qrs.Onset, qrs.End, (before + after) / 2f, at + after));
    }

    /// <summary>Where the search for P starts when the beat before has not been delineated.</summary>
    public static float EndOfTBefore(int at, float interval) =>
        at - interval + (UsualTEnd * MathF.Sqrt(interval / Reading.Stretch.Rate));
}
