using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Holter.Analysis.Networks;

/// <summary>Runs a network on a tile of rows at a time, and keeps every layer's values. It is for one thread.</summary>
internal sealed class NetworkPass
{
    private readonly Network _network;
    private readonly int _tileRows;
    private readonly int _leadStride = 1;
    private readonly int _jointStride = 1;

    public NetworkPass(Network network, int leads, int tileRows)
    {
        (_network, _tileRows) = (network, tileRows);
        int jointRows = network.JointRows(tileRows);
        LeadValues = new float[leads][][];
        for (int lead = 0; lead < leads; lead++)
        {
            LeadValues[lead] = Buffers(network.LeadLayers, jointRows);
        }

        Joined = new float[jointRows * network.JointLayers[0].Inputs];
        JointValues = Buffers(network.JointLayers, tileRows);
        foreach (Layer layer in network.LeadLayers)
        {
            _leadStride *= layer.Stride;
        }

        foreach (Layer layer in network.JointLayers)
        {
            _jointStride *= layer.Stride;
        }
    }

    /// <summary>By lead and layer.</summary>
    public float[][][] LeadValues { get; }

    /// <summary>The input of the joint layers.</summary>
    public float[] Joined { get; }

    public float[][] JointValues { get; }

    /// <summary>The first few outputs of every row.</summary>
    public static float[] Run(Network network, NetworkInputs inputs, int outputs, int tileRows)
    {
        float[] result = new float[inputs.Rows * outputs];
        tileRows = Math.Min(tileRows, inputs.Rows);
        NetworkPass? pass = null;
        for (int first = 0; first < inputs.Rows; first += tileRows)
        {
            // The last tile overlaps the one before, so that all are of one size.
            first = Math.Min(first, inputs.Rows - tileRows);
            pass ??= new NetworkPass(network, inputs.Leads.Length, tileRows);
            pass.Run(inputs, first);
            pass.CopyOutputs(outputs, result.AsSpan(first * outputs));
        }

        return result;
    }

    /// <summary>A positive weight that grows smoothly with a gate's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Weight(Vector256<float> gate)
    {
        Vector256<float> root = gate + Vector256.Sqrt(Vector256.MultiplyAddEstimate(gate, gate, Vector256<float>.One));
        return Vector256.MultiplyAddEstimate(root, root, Vector256.Create(1e-9f));
    }

    public ReadOnlySpan<float> LeadInput(NetworkInputs inputs, int lead, int firstRow) =>
        inputs.Leads[lead].AsSpan(firstRow * _jointStride * _leadStride * _network.LeadLayers[0].Inputs);

    public void Run(NetworkInputs inputs, int firstRow)
    {
        for (int lead = 0; lead < LeadValues.Length; lead++)
        {
            Apply(_network.LeadLayers, LeadInput(inputs, lead, firstRow), LeadValues[lead]);
        }

        Join(inputs.Common.AsSpan(firstRow * _jointStride * _network.CommonInputs));
        Apply(_network.JointLayers, Joined, JointValues);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyOutputs(int outputs, Span<float> result)
    {
        float[] values = JointValues[^1];
        for (int row = 0, width = _network.Outputs; row < _tileRows; row++)
        {
            for (int i = 0; i < outputs; i++)
            {
                result[(row * outputs) + i] = values[(row * width) + i];
            }
        }
    }

    private static float[][] Buffers(Layer[] layers, int rows)
    {
        float[][] buffers = new float[layers.Length][];
        for (int i = layers.Length - 1; i >= 0; i--)
        {
            buffers[i] = new float[rows * layers[i].Outputs];
            rows = layers[i].RowsIn(rows);
        }

        return buffers;
    }

    private static void Apply(Layer[] layers, ReadOnlySpan<float> input, float[][] values)
    {
        for (int i = 0; i < layers.Length; i++)
        {
            layers[i].Apply(i == 0 ? input : values[i - 1], values[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(ReadOnlySpan<float> common)
    {
        (int pooled, int others) = (_network.Pooled, _network.CommonInputs);
        int width = pooled + others;
        for (int row = 0, rows = Joined.Length / width; row < rows; row++)
        {
            for (int column = 0; column < pooled; column += Simd.Lanes)
            {
                Vector256<float> sum = default, weights = default;
                foreach (float[][] lead in LeadValues)
                {
                    ReadOnlySpan<float> values = lead[^1].AsSpan((2 * row * pooled) + column);
                    Vector256<float> weight = Weight(Vector256.Create(values[pooled..]));
                    sum += weight * Vector256.MaxNative(Vector256.Create(values), default);
                    weights += weight;
                }

                (sum / weights).CopyTo(Joined.AsSpan((row * width) + column));
            }

            if (others > 0)
            {
                common.Slice(row * others, others).CopyTo(Joined.AsSpan((row * width) + pooled));
            }
        }
    }
}
