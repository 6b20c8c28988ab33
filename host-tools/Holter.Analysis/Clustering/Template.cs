using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Holter.Analysis.Reading;

namespace Holter.Analysis.Clustering;

/// <summary>How a beat fits a template at the best shift.</summary>
/// <param name="Distance">The difference's energy over the waves'. It is about twice 1 less the correlation.</param>
/// <param name="Place">Where the beat lies when aligned.</param>
internal readonly record struct Fit(float Distance, float Place);

/// <summary>The mean QRS of some beats, in every lead.</summary>
internal sealed class Template(int leads)
{
    /// <summary>Shifts of up to 24 ms are tried each way.</summary>
    private const int Reach = 3;
    private const int Shifts = (2 * Reach) + 1;

    /// <summary>Breathing changes a beat's size by up to this factor, which is no change of shape.</summary>
    private const float GainRange = 1.25f;

    private readonly float[] _energies = new float[leads];

    public Window[] Qrs { get; } = new Window[leads];

    public int Count { get; private set; }

    /// <summary>The index of the latest beat that joined.</summary>
    public int LastBeat { get; private set; }

    /// <summary>The weighted energy of a beat's window at each shift, which every fit of that beat needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector256<float> Energies(BeatSet beats, int beat)
    {
        Span<float> energies = stackalloc float[Simd.Lanes];
        ReadOnlySpan<float> weights = beats.Weights(beat);
        int first = FirstSample(beats, beat);
        for (int shift = 0; shift < Shifts; shift++)
        {
            Vector256<float> sum = default;
            for (int lead = 0; lead < weights.Length; lead++)
            {
                Window window = Window.At(beats.Bands.Qrs[lead], first + shift);
                sum = Simd.MultiplyAdd(weights[lead], window.Products(window), sum);
            }

            energies[shift] = Vector256.Sum(sum);
        }

        return energies.Vectors()[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Fit FitOf(BeatSet beats, int beat, Vector256<float> energies)
    {
        Span<float> dots = stackalloc float[Simd.Lanes];
        ReadOnlySpan<float> weights = beats.Weights(beat);
        int first = FirstSample(beats, beat);
        int best = 0;
        for (int shift = 0; shift < Shifts; shift++)
        {
            Vector256<float> sum = default;
            for (int lead = 0; lead < weights.Length; lead++)
            {
                Window window = Window.At(beats.Bands.Qrs[lead], first + shift);
                sum = Simd.MultiplyAdd(weights[lead], window.Products(Qrs[lead]), sum);
            }

            dots[shift] = Vector256.Sum(sum);
            best = dots[shift] > dots[best] ? shift : best;
        }

        // A parabola through the best three gives the peak between samples.
        (float dot, float fraction) = (dots[best], 0);
        if (best is > 0 and < Shifts - 1)
        {
            float rise = (dots[best + 1] - dots[best - 1]) / 2;
            fraction = rise / ((2 * dot) - dots[best - 1] - dots[best + 1] + 1e-9f);
            dot += rise * fraction / 2;
        }

        float own = 1e-6f;
        for (int lead = 0; lead < weights.Length; lead++)
        {
            own += weights[lead] * _energies[lead];
        }

        float gain = Math.Clamp(MathF.Sqrt(energies[best] / own), 1 / GainRange, GainRange);
        float distance = 2 - (4 * gain * dot / (energies[best] + (gain * gain * own)));
        return new Fit(distance, first + best + fraction + BeatSet.QrsLead - Bands.Margin);
    }

    /// <summary>Takes a beat into the mean, which forgets all but about the last so many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(BeatSet beats, int beat, float place, int memory)
    {
        (Count, LastBeat) = (Count + 1, beat);
        for (int lead = 0; lead < Qrs.Length; lead++)
        {
            Qrs[lead] += (beats.Qrs(place, lead) - Qrs[lead]) * (1f / Math.Min(Count, memory));
            _energies[lead] = Qrs[lead].Energy;
        }
    }

    private static int FirstSample(BeatSet beats, int beat) =>
        (int)(beats.Places[beat] + 0.5f) + Bands.Margin - BeatSet.QrsLead - Reach;
}
