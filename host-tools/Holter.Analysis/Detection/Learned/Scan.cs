using System.Runtime.CompilerServices;
using Holter.Analysis.Networks;
using Holter.Analysis.Reading;

namespace Holter.Analysis.Detection.Learned;

/// <summary>What may be a beat.</summary>
/// <param name="Place">In samples of the bands, from the start of the stretch.</param>
internal readonly record struct Candidate(float Place, float LogOdds);

/// <summary>What the scanning network makes of each block of a stretch.</summary>
internal sealed class Scan(float[] outputs)
{
    /// <summary>The log odds that a beat lies in the block.</summary>
    public const int Beat = 0;

    /// <summary>How far the beat is from the block's middle, in blocks.</summary>
    public const int Offset = 1;

    /// <summary>The log odds of ventricular fibrillation or flutter.</summary>
    public const int Vf = 2;

    /// <summary>The log odds of noise with no ECG to be seen in it.</summary>
    public const int Noise = 3;
    public const int Outputs = 4;

    private const int TileBlocks = 512;
    private const float LowestOdds = -4.5f;
    private const float RefractorySeconds = 0.18f;

    public int Blocks => outputs.Length / Outputs;

    public float this[int block, int output] => outputs[(block * Outputs) + output];

    /// <summary>The middle of a block, in samples of the bands from the start of the stretch.</summary>
    public static float MiddleOf(int block) => (block * Bands.Block) + ((Bands.Block - 1) / 2f);

    public static Scan Of(Network network, Bands bands) =>
        new(NetworkPass.Run(network, Inputs(network, bands), Outputs, TileBlocks));

    /// <summary>The peaks of the odds of a beat, in order, and no closer than a heart can beat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Candidate[] Candidates()
    {
        List<Candidate> found = [];
        for (int block = 0; block < Blocks; block++)
        {
            float odds = this[block, Beat];
            if (odds < LowestOdds
                || odds < this[Math.Max(0, block - 1), Beat]
                || odds < this[Math.Min(Blocks - 1, block + 1), Beat])
            {
                continue;
            }

            float place = MiddleOf(block) + (Bands.Block * Math.Clamp(this[block, Offset], -1.5f, 1.5f));
            var candidate = new Candidate(Math.Max(0, place), odds);
            if (found.Count == 0 || place - found[^1].Place >= RefractorySeconds * Bands.Rate)
            {
                found.Add(candidate);
            }
            else if (odds > found[^1].LogOdds)
            {
                found[^1] = candidate;
            }
        }

        return [.. found];
    }

    public static NetworkInputs Inputs(Network network, Bands bands)
    {
        int context = (network.LeadRows(1) - Bands.Block) / 2;
        float[][] leads = new float[bands.Leads][];
        for (int lead = 0; lead < leads.Length; lead++)
        {
            leads[lead] = new float[Simd.RoundUp(network.LeadRows(bands.Blocks))];
            Levelling.Level(bands.Qrs[lead].AsSpan(Bands.Margin - context, leads[lead].Length), leads[lead]);
        }

        return new NetworkInputs(bands.Blocks, leads, []);
    }
}
