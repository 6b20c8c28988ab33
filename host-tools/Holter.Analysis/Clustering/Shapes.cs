using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Holter.Analysis.Clustering;

/// <summary>The beats of a stretch, sorted by the shape of their QRS and aligned with their kind.</summary>
/// <remarks>
/// One pass finds the templates. A second gives each beat to the nearest, so that order matters little.
/// </remarks>
internal sealed class Shapes
{
    private const int MostTemplates = 64;

    /// <summary>A correlation of about 0.95.</summary>
    private const float JoiningDistance = 0.1f;

    /// <summary>Noise widens that, by up to this much.</summary>
    private const float NoiseAllowance = 0.3f;

    /// <summary>A fit this close ends the search.</summary>
    private const float SureDistance = 0.03f;

    /// <summary>Shapes this near each other are timed by the same template, so that intervals do not jitter.</summary>
    private const float KinDistance = 0.3f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Shapes(BeatSet beats)
    {
        List<Template> found = Find(beats);
        (Of, Distances, Places) = (new int[beats.Count], new float[beats.Count], new float[beats.Count]);
        float[] drifts = new float[found.Count];
        Counts = new int[found.Count];
        for (int beat = 0; beat < beats.Count; beat++)
        {
            (int shape, Fit fit) = Nearest(found, beats, beat, favourLarge: true);
            (Of[beat], Distances[beat]) = (shape, fit.Distance);
            Places[beat] = fit.Distance < 1 ? fit.Place : beats.Places[beat];
            drifts[shape] += Places[beat] - beats.Places[beat];
            Counts[shape]++;
        }

        // A template sits where its first beat happened to be found. The mean of its beats' places is better.
        for (int shape = 0; shape < found.Count; shape++)
        {
            drifts[shape] /= Math.Max(1, Counts[shape]);
        }

        AlignKin(beats, found, drifts);
        for (int beat = 0; beat < beats.Count; beat++)
        {
            Places[beat] -= drifts[Of[beat]];
        }
    }

    /// <summary>The number of beats of each shape, which may be none.</summary>
    public int[] Counts { get; }

    /// <summary>Each beat's shape.</summary>
    public int[] Of { get; }

    public float[] Distances { get; }

    public float[] Places { get; }

    /// <summary>The templates of the shapes that occur, commonest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Template> Find(BeatSet beats)
    {
        List<Template> templates = [];
        for (int beat = 0; beat < beats.Count; beat++)
        {
            (int shape, Fit fit) = Nearest(templates, beats, beat, favourLarge: false);
            if (fit.Distance > JoiningDistance + Math.Min(NoiseAllowance, 3 * NoiseShare(beats, beat)))
            {
                if (templates.Count == MostTemplates)
                {
                    templates.RemoveAt(Stalest(templates));
                }

                (shape, fit) = (templates.Count, new Fit(0, beats.Places[beat]));
                templates.Add(new Template(beats.Leads));
            }

            templates[shape].Add(beats, beat, fit.Place);
            for (; shape > 0 && templates[shape].Count > templates[shape - 1].Count; shape--)
            {
                (templates[shape], templates[shape - 1]) = (templates[shape - 1], templates[shape]);
            }
        }

        return templates;
    }

    /// <param name="favourLarge">A template of few beats fits their noise too, so it must win by a margin.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int Shape, Fit Fit) Nearest(List<Template> templates, BeatSet beats, int beat, bool favourLarge)
    {
        Vector256<float> energies = Template.Energies(beats, beat);
        (int nearest, Fit best, float lowest) = (-1, new Fit(float.MaxValue, 0), float.MaxValue);
        for (int shape = 0; shape < templates.Count && best.Distance > SureDistance; shape++)
        {
            float margin = favourLarge ? 1.5f * JoiningDistance / MathF.Sqrt(templates[shape].Count) : 0;
            if (margin + SureDistance > lowest)
            {
                // The templates that follow are no larger, so they would need a fit that chance seldom gives.
                break;
            }

            Fit fit = templates[shape].FitOf(beats, beat, energies);
            if (nearest < 0 || fit.Distance + margin < lowest)
            {
                (nearest, best, lowest) = (shape, fit, fit.Distance + margin);
            }
        }

        return (nearest, best);
    }

    private static float NoiseShare(BeatSet beats, int beat)
    {
        (float noise, float signal) = (0, 0);
        for (int lead = 0; lead < beats.Leads; lead++)
        {
            noise += beats.Weights(beat)[lead] * beats.Noise(beat, lead);
            signal += beats.Weights(beat)[lead] * beats.UsualEnergy[lead];
        }

        return noise / signal;
    }

    /// <summary>Of the rarest templates, the one that has waited longest for a beat.</summary>
    private static int Stalest(List<Template> templates)
    {
        int stalest = templates.Count - 1;
        for (int i = stalest - 1; i >= 0 && templates[i].Count <= templates[^1].Count + 1; i--)
        {
            stalest = templates[i].LastBeat < templates[stalest].LastBeat ? i : stalest;
        }

        return stalest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AlignKin(BeatSet beats, List<Template> templates, float[] drifts)
    {
        const int Enough = 32;
        (float[] shifts, int[] near) = (new float[drifts.Length], new int[drifts.Length]);
        int[] tried = new int[drifts.Length];
        for (int beat = 0; beat < beats.Count; beat++)
        {
            int shape = Of[beat];
            if (shape > 0 && tried[shape] < Enough)
            {
                tried[shape]++;
                Fit fit = templates[0].FitOf(beats, beat, Template.Energies(beats, beat));
                near[shape] += fit.Distance < KinDistance ? 1 : 0;
                shifts[shape] += fit.Distance < KinDistance ? Places[beat] - fit.Place : 0;
            }
        }

        for (int shape = 1; shape < drifts.Length; shape++)
        {
            drifts[shape] = 2 * near[shape] > tried[shape] ? drifts[0] + (shifts[shape] / near[shape]) : drifts[shape];
        }
    }
}
