namespace Holter.Analysis.Waves;

/// <summary>
/// The undecimated quadratic-spline wavelet transform of Cenzabelo's 3.2.1, for a signal at 250 Hz. Each scale is a
/// smoothed slope, so a peak of the signal is a zero crossing in all of them.
/// </summary>
internal static class WaveletTransform
{
    /// <summary>
    /// Scale k is at index k − 1. The filters' delay is removed, so that cell i of each is the slope between samples
    /// i and i + 1. Past its ends the signal is taken to stay level.
    /// </summary>
    public static float[][] Of(ReadOnlySpan<float> signal, int scales = 4)
    {
        int margin = 2 << scales;
        float[] smooth = new float[signal.Length + (2 * margin)];
        signal.CopyTo(smooth.AsSpan(margin));
        smooth.AsSpan(0, margin).Fill(signal.IsEmpty ? 0 : signal[0]);
        smooth.AsSpan(margin + signal.Length).Fill(signal.IsEmpty ? 0 : signal[^1]);

        float[][] details = new float[scales][];
        for (int k = 0, gap = 1; k < scales; k++, gap *= 2)
        {
            // g = (2, −2) and h = (1, 3, 3, 1) / 8, with taps a gap apart. So far they lead by 2 gap − 1.5.
            float[] detail = details[k] = new float[signal.Length];
            int first = margin - (2 * gap) + 2;
            for (int i = 0; i < detail.Length; i++)
            {
                detail[i] = 2 * (smooth[first + i + gap] - smooth[first + i]);
            }

            for (int i = 0; i + (3 * gap) < smooth.Length; i++)
            {
                smooth[i] = (smooth[i] + (3 * (smooth[i + gap] + smooth[i + (2 * gap)])) + smooth[i + (3 * gap)]) / 8;
            }
        }

        return details;
    }
}
