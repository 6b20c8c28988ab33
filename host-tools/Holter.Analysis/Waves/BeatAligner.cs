using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Holter.Analysis.Reading;

namespace Holter.Analysis.Waves;

/// <summary>
/// Moves beats to the middle of their QRS complexes, all to the same point, by matching their slopes with those of a
/// typical one. A detector may mark R in one beat and S in the next, which would blur their mean.
/// </summary>
internal sealed class BeatAligner(Stretch stretch)
{
    /// <summary>A beat needs this many samples on each side.</summary>
    public const int Reach = 64;

    public const int LargestShift = Half;

    // The pattern is 128 ms long, and a beat moves by up to half of that.
    private const int Taps = 4 * Simd.Lanes;
    private const int Half = Taps / 2;

    // A slope is taken over 20 ms, which cancels 50 Hz mains.
    private const int SlopeSamples = 5;

    // The typical beat is the middle one of this many, by the energy of its slopes.
    private const int Candidates = 7;

    // Keeps a flat lead from seeming the cleanest: the energy of slopes of 10 µV.
    private const float LeastNoise = Taps * 10 * 10;

    private readonly float[] _patterns = new float[stretch.Leads.Count * Taps];
    private readonly float[] _weights = new float[stretch.Leads.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Align(Span<int> samples)
    {
        int typical = Middle(Typical(samples));
        for (int lead = 0; lead < _weights.Length; lead++)
        {
            // Matching the signal with this is matching its slopes with the typical beat's.
            float[] x = stretch.Microvolts[lead];
            Span<float> pattern = _patterns.AsSpan(lead * Taps, Taps);
            pattern.Clear();
            for (int tap = 0, i = typical - Half; tap + SlopeSamples < Taps; tap++, i++)
            {
                float slope = _weights[lead] * (x[i + SlopeSamples] - x[i]);
                pattern[tap + SlopeSamples] += slope;
                pattern[tap] -= slope;
            }
        }

        foreach (ref int sample in samples)
        {
            sample += BestShift(sample);
        }
    }

    /// <summary>Picks the typical beat, and weighs each lead by how quiet it is outside the complexes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Typical(ReadOnlySpan<int> samples)
    {
        int count = Math.Min(Candidates, samples.Length);
        Span<float> energies = stackalloc float[count];
        for (int lead = 0; lead < _weights.Length; lead++)
        {
            float noise = 0;
            for (int i = 0; i < count; i++)
            {
                noise += SlopeEnergy(lead, samples[i * samples.Length / count] - Reach, Taps) / count;
            }

            _weights[lead] = 1 / (noise + LeastNoise);
            for (int i = 0; i < count; i++)
            {
                energies[i] += _weights[lead] * SlopeEnergy(lead, samples[i * samples.Length / count] - Taps, 2 * Taps);
            }
        }

        return samples[energies.IndexOf(Ranks.Median(energies)) * samples.Length / count];
    }

    /// <summary>The centre of gravity of a complex's squared slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Middle(int sample)
    {
        (float sum, float moment) = (float.Epsilon, 0);
        for (int lead = 0; lead < _weights.Length; lead++)
        {
            float[] x = stretch.Microvolts[lead];
            for (int offset = -Half * 3 / 2; offset <= Half * 3 / 2; offset++)
            {
                float slope = x[sample + offset + 2] - x[sample + offset - 2];
                sum += _weights[lead] * slope * slope;
                moment += _weights[lead] * slope * slope * offset;
            }
        }

        return sample + (int)MathF.Round(moment / sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float SlopeEnergy(int lead, int first, int count)
    {
        ReadOnlySpan<Vector256<float>> earlier = stretch.Microvolts[lead].AsSpan(first, count).Vectors();
        ReadOnlySpan<Vector256<float>> later = stretch.Microvolts[lead].AsSpan(first + 2, count).Vectors();
        Vector256<float> sum = default;
        for (int i = 0; i < earlier.Length; i++)
        {
            sum += (later[i] - earlier[i]) * (later[i] - earlier[i]);
        }

        return Vector256.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestShift(int sample)
    {
        // Each lane holds the match at one shift.
        Vector256<float> a = default, b = default, c = default, d = default;
        for (int lead = 0; lead < _weights.Length; lead++)
        {
            ref float x = ref MemoryMarshal.GetReference(stretch.Microvolts[lead].AsSpan(sample - Taps, 2 * Taps));
            ReadOnlySpan<float> pattern = _patterns.AsSpan(lead * Taps, Taps);
            for (int tap = 0; tap < pattern.Length; tap++)
            {
                ref float from = ref Unsafe.Add(ref x, tap);
                a = Simd.MultiplyAdd(pattern[tap], Vector256.LoadUnsafe(ref from), a);
                b = Simd.MultiplyAdd(pattern[tap], Vector256.LoadUnsafe(ref from, Simd.Lanes), b);
                c = Simd.MultiplyAdd(pattern[tap], Vector256.LoadUnsafe(ref from, 2 * Simd.Lanes), c);
                d = Simd.MultiplyAdd(pattern[tap], Vector256.LoadUnsafe(ref from, 3 * Simd.Lanes), d);
            }
        }

        Vector256<float> best = Vector256.MaxNative(Vector256.MaxNative(a, b), Vector256.MaxNative(c, d));
        best = Vector256.MaxNative(best, Vector256.Shuffle(best, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        best = Vector256.MaxNative(best, Vector256.Shuffle(best, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        best = Vector256.MaxNative(best, Vector256.Shuffle(best, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
        uint lanes = Vector256.Equals(a, best).ExtractMostSignificantBits()
            | (Vector256.Equals(b, best).ExtractMostSignificantBits() << Simd.Lanes)
            | (Vector256.Equals(c, best).ExtractMostSignificantBits() << (2 * Simd.Lanes))
            | (Vector256.Equals(d, best).ExtractMostSignificantBits() << (3 * Simd.Lanes));
        return (int)uint.TrailingZeroCount(lanes) - Half;
    }
}
