using System.Runtime.Intrinsics;

namespace Holter.Analysis.Waves;

/// <summary>Order statistics of a few dozen values, by counting. At that size it is quicker than sorting.</summary>
internal static class Ranks
{
    /// <summary>The middle value, or the lower of the middle two.</summary>
    public static float Median(ReadOnlySpan<float> values)
    {
        ReadOnlySpan<Vector256<float>> whole = values.Vectors();
        (float tooLow, float median) = (float.NegativeInfinity, float.PositiveInfinity);
        foreach (float value in values)
        {
            if (!(value > tooLow && value < median))
            {
                continue;
            }

            uint atMost = 0;
            foreach (Vector256<float> part in whole)
            {
                atMost += uint.PopCount(
                    Vector256.LessThanOrEqual(part, Vector256.Create(value)).ExtractMostSignificantBits());
            }

            for (int i = whole.Length * Simd.Lanes; i < values.Length; i++)
            {
                atMost += values[i] <= value ? 1u : 0;
            }

            (tooLow, median) = 2 * atMost >= values.Length ? (tooLow, value) : (value, median);
        }

        return median;
    }

    /// <summary>The least value with a share of the weight at or below it. Null if nothing has weight.</summary>
    public static float? Quantile(ReadOnlySpan<float> values, ReadOnlySpan<float> weights, float share)
    {
        float? least = null;
        for (int i = 0; i < values.Length; i++)
        {
            (float atMost, float all) = (0, 0);
            for (int j = 0; j < values.Length; j++)
            {
                atMost += values[j] <= values[i] ? weights[j] : 0;
                all += weights[j];
            }

            if (weights[i] > 0 && atMost >= share * all && !(least <= values[i]))
            {
                least = values[i];
            }
        }

        return least;
    }
}
