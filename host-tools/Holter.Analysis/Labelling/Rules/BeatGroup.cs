using Holter.Analysis.Reading;

namespace Holter.Analysis.Labelling.Rules;

/// <summary>Beats that are alike in timing and shape.</summary>
internal sealed class BeatGroup(BeatTraits first)
{
    // The paper does not say how much of a beat is averaged. In samples: 96 ms before it, and 256 ms in all.
    private const int ShapeLead = 24;
    private const int ShapeVectors = 8;

    /// <summary>The mean over its beats.</summary>
    public BeatTraits Traits { get; } = first;

    /// <summary>For each lead, the sum of its beats' samples, each taken about its own mean.</summary>
    public float[][] Shapes { get; } = [.. first.Leads.Select(_ => new float[ShapeVectors * Simd.Lanes])];

    /// <summary>The indices of its beats, in order.</summary>
    public List<int> Beats { get; } = [];

    public BeatLabel Label { get; set; } = BeatLabel.Unknown;

    public void Add(int index, BeatTraits traits, Stretch stretch, int at)
    {
        Beats.Add(index);
        Traits.Absorb(traits, 1f / Beats.Count);
        Span<float> segment = stackalloc float[ShapeVectors * Simd.Lanes];
        for (int lead = 0; lead < Shapes.Length; lead++)
        {
            float mean = 0;
            for (int i = 0; i < segment.Length; i++)
            {
                segment[i] = stretch.Microvolts[lead][Math.Clamp(at - ShapeLead + i, 0, stretch.Length - 1)];
                mean += segment[i] / segment.Length;
            }

            for (int i = 0; i < segment.Length; i++)
            {
                Shapes[lead][i] += segment[i] - mean;
            }
        }
    }

    /// <summary>The least and greatest correlation over the leads that show both groups. Null if none does.</summary>
    public (double Least, double Greatest)? CorrelationWith(BeatGroup other)
    {
        (double least, double greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int lead = 0; lead < Shapes.Length; lead++)
        {
            if (Traits.Leads[lead].QrsSign != 0 && other.Traits.Leads[lead].QrsSign != 0)
            {
                double correlation = Correlation.Of(Shapes[lead], other.Shapes[lead]);
                (least, greatest) = (Math.Min(least, correlation), Math.Max(greatest, correlation));
            }
        }

        return least <= greatest ? (least, greatest) : null;
    }
}
