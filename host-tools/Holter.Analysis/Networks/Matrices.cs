using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Holter.Analysis.Networks;

/// <summary>A matrix laid over an array. Cell (row, tap × Run + i) is at row × RowStep + tap × TapStep + i × Step.</summary>
internal readonly record struct View(int Rows, int RowStep, int Run, int Step = 1, int Taps = 1, int TapStep = 0);

/// <summary>The one product of matrices that the networks and their training spend their time in.</summary>
internal static class Matrices
{
    /// <summary>Widths are multiples of this.</summary>
    public const int Tile = 2 * Simd.Lanes;

    /// <summary>C += A B, where B is dense and <paramref name="width"/> wide, and C's rows are a step apart.</summary>
    /// <remarks>Each cell is summed in the same order wherever it lies, so tiling a signal cannot change it.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(
        ReadOnlySpan<float> a, in View view, ReadOnlySpan<float> b, int width, Span<float> c, int cStep)
    {
        int last = view.Rows - 1;
        ArgumentOutOfRangeException.ThrowIfNotEqual(width % Tile, 0);
        _ = a[(last * view.RowStep) + ((view.Taps - 1) * view.TapStep) + ((view.Run - 1) * view.Step)];
        _ = b[(view.Taps * view.Run * width) - 1];
        _ = c[(last * cStep) + width - 1];
        for (int row = 0; row <= last;)
        {
            // A step of nothing makes the four rows one.
            int several = last - row >= 3 ? 1 : 0;
            for (int column = 0; column < width; column += Tile)
            {
                AddTile(
                    ref Unsafe.Add(ref MemoryMarshal.GetReference(a), row * view.RowStep),
                    several * view.RowStep,
                    view,
                    ref Unsafe.Add(ref MemoryMarshal.GetReference(b), column),
                    width,
                    ref Unsafe.Add(ref MemoryMarshal.GetReference(c), (row * cStep) + column),
                    (nuint)(several * cStep));
            }

            row += 1 + (3 * several);
        }
    }

    /// <summary>Four rows by sixteen columns, held in eight registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddTile(ref float a, nint aStep, in View view, ref float b, nint width, ref float c, nuint cStep)
    {
        const nuint Half = Simd.Lanes;
        Vector256<float> p0 = Vector256.LoadUnsafe(ref c), q0 = Vector256.LoadUnsafe(ref c, Half);
        Vector256<float> p1 = Vector256.LoadUnsafe(ref c, cStep), q1 = Vector256.LoadUnsafe(ref c, cStep + Half);
        Vector256<float> p2 = Vector256.LoadUnsafe(ref c, 2 * cStep);
        Vector256<float> q2 = Vector256.LoadUnsafe(ref c, (2 * cStep) + Half);
        Vector256<float> p3 = Vector256.LoadUnsafe(ref c, 3 * cStep);
        Vector256<float> q3 = Vector256.LoadUnsafe(ref c, (3 * cStep) + Half);
        nint step = view.Step, second = 2 * aStep, third = 3 * aStep;
        for (int tap = 0; tap < view.Taps; tap++)
        {
            ref float x = ref Unsafe.Add(ref a, tap * view.TapStep);
            for (int left = view.Run; left > 0; left--)
            {
                Vector256<float> u = Vector256.LoadUnsafe(ref b), v = Vector256.LoadUnsafe(ref b, Half);
                var value = Vector256.Create(x);
                p0 = Vector256.MultiplyAddEstimate(value, u, p0);
                q0 = Vector256.MultiplyAddEstimate(value, v, q0);
                value = Vector256.Create(Unsafe.Add(ref x, aStep));
                p1 = Vector256.MultiplyAddEstimate(value, u, p1);
                q1 = Vector256.MultiplyAddEstimate(value, v, q1);
                value = Vector256.Create(Unsafe.Add(ref x, second));
                p2 = Vector256.MultiplyAddEstimate(value, u, p2);
                q2 = Vector256.MultiplyAddEstimate(value, v, q2);
                value = Vector256.Create(Unsafe.Add(ref x, third));
                p3 = Vector256.MultiplyAddEstimate(value, u, p3);
                q3 = Vector256.MultiplyAddEstimate(value, v, q3);
                x = ref Unsafe.Add(ref x, step);
                b = ref Unsafe.Add(ref b, width);
            }
        }

        p0.StoreUnsafe(ref c);
        q0.StoreUnsafe(ref c, Half);
        p1.StoreUnsafe(ref c, cStep);
        q1.StoreUnsafe(ref c, cStep + Half);
        p2.StoreUnsafe(ref c, 2 * cStep);
        q2.StoreUnsafe(ref c, (2 * cStep) + Half);
        p3.StoreUnsafe(ref c, 3 * cStep);
        q3.StoreUnsafe(ref c, (3 * cStep) + Half);
    }
}
