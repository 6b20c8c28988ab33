using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Holter.Analysis.Networks;

internal enum Activation
{
    Linear,
    Rectified,

    /// <summary>Rectified, and added to the input row under the middle tap.</summary>
    Residual,
}

/// <summary>A convolution over rows, without padding. A row is a moment of signal, or a beat.</summary>
/// <param name="Gap">Rows between taps.</param>
/// <param name="Stride">Input rows for each output row.</param>
internal sealed record Layer(int Inputs, int Outputs, Activation Activation, int Taps = 1, int Gap = 1, int Stride = 1)
{
    /// <summary>A row of outputs for each input of each tap.</summary>
    public float[] Weights { get; } = new float[Taps * Inputs * Outputs];

    public float[] Biases { get; } = new float[Outputs];

    /// <summary>Where, in the input, the residual path starts.</summary>
    public int Middle => Taps / 2 * Gap * Inputs;

    public int RowsIn(int rowsOut) => ((rowsOut - 1) * Stride) + ((Taps - 1) * Gap) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        // Few enough rows at a time to stay in the nearest cache.
        const int RowsAtOnce = 64;
        ReadOnlySpan<Vector256<float>> biases = Biases.AsSpan().Vectors();
        for (int first = 0, rows = output.Length / Outputs; first < rows; first += RowsAtOnce)
        {
            int count = Math.Min(RowsAtOnce, rows - first);
            ReadOnlySpan<float> from = input[(first * Stride * Inputs)..];
            Span<float> to = output.Slice(first * Outputs, count * Outputs);
            Span<Vector256<float>> sums = to.Vectors();
            for (int i = 0, column = 0; i < sums.Length; i++, column = column + 1 < biases.Length ? column + 1 : 0)
            {
                sums[i] = biases[column];
            }

            View view = Gap == 1
                ? new View(count, Stride * Inputs, Taps * Inputs)
                : new View(count, Stride * Inputs, Inputs, 1, Taps, Gap * Inputs);
            Matrices.AddProduct(from, view, Weights, Outputs, to, Outputs);
            if (Activation == Activation.Residual)
            {
                ReadOnlySpan<Vector256<float>> skipped = from[Middle..].Vectors()[..sums.Length];
                for (int i = 0; i < sums.Length; i++)
                {
                    sums[i] = Vector256.MaxNative(sums[i], default) + skipped[i];
                }
            }
            else if (Activation == Activation.Rectified)
            {
                foreach (ref Vector256<float> sum in sums)
                {
                    sum = Vector256.MaxNative(sum, default);
                }
            }
        }
    }
}
