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

    public void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        int rows = output.Length / Outputs;
        View view = Gap == 1
            ? new View(rows, Stride * Inputs, Taps * Inputs)
            : new View(rows, Stride * Inputs, Inputs, 1, Taps, Gap * Inputs);
        float floor = Activation == Activation.Linear ? float.MinValue : 0;
        Rows skipped = Activation == Activation.Residual ? new Rows(input[Middle..], Inputs) : default;
        Matrices.Product(input, view, Weights, Outputs, new Rows(Biases, 0), floor, skipped, output, Outputs);
    }
}
