using System.Runtime.CompilerServices;
using Holter.Analysis.Clustering;

namespace Holter.Analysis.Labelling.Learned;

/// <summary>One lead of a beat, or of a mean of beats, in three windows.</summary>
internal struct Waveform
{
    // In samples from the beat: 320 to 72 ms ahead of it, and 160 to 410 ms after.
    public const int PStart = -40;
    public const int TStart = 20;

    public Window P;
    public Window Qrs;

    /// <summary>The QRS's slope, in which slow noise counts for less.</summary>
    public Window Slope;
    public Window T;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cut(BeatSet beats, float place, int lead)
    {
        float[] wave = beats.Bands.Wave[lead];
        P = Window.Between(wave, place + PStart).Detrended();
        Qrs = beats.Qrs(place, lead);
        Slope = Window.Between(wave, place - BeatSet.QrsLead + 1) - Window.Between(wave, place - BeatSet.QrsLead);
        T = Window.Between(wave, place + TStart);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveToward(in Waveform other, float share)
    {
        P += (other.P - P) * share;
        Qrs += (other.Qrs - Qrs) * share;
        Slope += (other.Slope - Slope) * share;
        T += (other.T - T) * share;
    }
}

/// <summary>A waveform's energies, and three measures of its QRS's width that need no onset or end.</summary>
/// <param name="Period">The QRS's size over its slope's.</param>
/// <param name="Busy">The number of samples that the slope's energy is spread over.</param>
/// <param name="Spread">That energy's standard deviation in time, in samples.</param>
/// <param name="Centre">Its mean time.</param>
internal readonly record struct Measures(
    float P, float Qrs, float Slope, float T, float Period, float Busy, float Spread, float Centre)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Measures Of(in Waveform wave)
    {
        (float qrs, float slope) = (wave.Qrs.Energy + 1, wave.Slope.Energy + 1);
        Window shares = wave.Slope * wave.Slope * (1 / slope);
        float centre = shares.Dot(Window.Ramp);
        float variance = shares.Dot(Window.Ramp * Window.Ramp) - (centre * centre);
        return new Measures(
            wave.P.Energy + 1,
            qrs,
            slope,
            wave.T.Energy + 1,
            MathF.Sqrt(qrs / slope),
            1 / (shares.Energy + (1f / Window.Length / Window.Length)),
            MathF.Sqrt(Math.Abs(variance)),
            centre);
    }
}
