namespace Holter.Analysis.Labelling.Rules;

/// <summary>Compares shapes, as rows whose length is a multiple of <see cref="Simd.Lanes"/>.</summary>
internal static class Correlation
{
    /// <summary>From −1 to 1. It is 0 if either row is all zeros.</summary>
    public static double Of(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        double sizes = Math.Sqrt((double)Simd.Dot(a, a) * Simd.Dot(b, b));
        return sizes > 0 ? Math.Clamp(Simd.Dot(a, b) / sizes, -1, 1) : 0;
    }

    public static void Normalise(Span<float> row)
    {
        float size = MathF.Sqrt(Simd.Dot(row, row));
        foreach (ref float value in row)
        {
            value = size > 0 ? value / size : 0;
        }
    }
}
