using System.Runtime.CompilerServices;
using Holter.Analysis.Clustering;
using Holter.Analysis.Reading;
using Holter.Analysis.Rhythm;

namespace Holter.Analysis.Labelling.Learned;

/// <summary>What a stretch says of its patient: the kinds of beat, which is normal when, and the two P waves.</summary>
internal sealed class Census
{
    // The normal kind is chosen anew for each group of beats, by the counts round it and a share of all the counts.
    // So it follows a change of posture, and does not follow a run of VT.
    private const int GroupBeats = 32;
    private const int NearGroups = 4;
    private const float WholeShare = 0.15f;

    // As logarithms against the longer intervals nearby.
    private const float EarlyBelow = -0.22f;
    private const float OnTimeAbove = -0.08f;

    private readonly int[] _normals;

    /// <summary>Sorts the beats that have signal, and moves each to where it aligns with its kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Census(Stretch stretch, Span<Beat> beats)
    {
        List<int> seen = new(beats.Length);
        for (int i = 0; i < beats.Length; i++)
        {
            if (!beats[i].FromLog)
            {
                seen.Add(i);
            }
        }

        Seen = [.. seen];
        float[] places = new float[Seen.Length];
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = BeatSet.PlaceOf(stretch, beats[Seen[i]].Seconds);
        }

        Beats = new BeatSet(stretch.Bands, places);
        Shapes = new Shapes(Beats);
        for (int i = 0; i < places.Length; i++)
        {
            double seconds = BeatSet.SecondsOf(stretch, Math.Clamp(Shapes.Places[i], 0, (stretch.Length - 1) / 2f));
            beats[Seen[i]] = beats[Seen[i]] with { Seconds = seconds, Cluster = Shapes.Of[i] };
        }

        Intervals = new Intervals(beats);
        Kinds = new Kind[Shapes.Counts.Length];
        Span<Waveform> waves = new Waveform[Beats.Leads];
        for (int i = 0; i < Seen.Length; i++)
        {
            Cut(i, waves);
            bool inRun = i > 0 && Shapes.Of[i - 1] == Shapes.Of[i];
            (Kinds[Shapes.Of[i]] ??= new Kind(Beats.Leads)).Add(waves, Intervals, Seen[i], Shapes.Distances[i], inRun);
        }

        foreach (Kind? kind in Kinds)
        {
            kind?.Close(Beats, Intervals.Median);
        }

        _normals = ChooseNormals();
        (EarlyP, OnTimeP) = (new Window[Beats.Leads], new Window[Beats.Leads]);
        AveragePWaves();
    }

    /// <summary>For each beat with signal, its index among all the beats. Other members count only these.</summary>
    public int[] Seen { get; }

    public BeatSet Beats { get; }

    public Shapes Shapes { get; }

    public Intervals Intervals { get; }

    /// <summary>For each shape, or null if it has no beats.</summary>
    public Kind?[] Kinds { get; }

    /// <summary>In each lead, the mean P window of the normal kind's early beats.</summary>
    public Window[] EarlyP { get; }

    public Window[] OnTimeP { get; }

    public int EarlyBeats { get; private set; }

    public int OnTimeBeats { get; private set; }

    public Kind KindOf(int beat) => Kinds[Shapes.Of[beat]]!;

    public Kind NormalAt(int beat) => Kinds[_normals[beat / GroupBeats]]!;

    public void Cut(int beat, Span<Waveform> waves)
    {
        for (int lead = 0; lead < waves.Length; lead++)
        {
            waves[lead].Cut(Beats, Shapes.Places[beat], lead);
        }
    }

    private int[] ChooseNormals()
    {
        int[] normals = new int[(Seen.Length + GroupBeats - 1) / GroupBeats];
        int[] near = new int[Kinds.Length];
        for (int group = 0; group < normals.Length; group++)
        {
            Array.Clear(near);
            int end = Math.Min(Seen.Length, (group + NearGroups + 1) * GroupBeats);
            for (int i = Math.Max(0, group - NearGroups) * GroupBeats; i < end; i++)
            {
                near[Shapes.Of[i]]++;
            }

            float best = float.MinValue;
            for (int shape = 0; shape < Kinds.Length; shape++)
            {
                float odds = Kinds[shape] is { } kind
                    ? kind.Normality + MathF.Log(near[shape] + (WholeShare * kind.Count))
                    : float.MinValue;
                (normals[group], best) = odds > best ? (shape, odds) : (normals[group], best);
            }
        }

        return normals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AveragePWaves()
    {
        for (int i = 0; i < Seen.Length; i++)
        {
            float earliness = Intervals.Before(Seen[i]) - Intervals.Round(Seen[i]).Long;
            if (KindOf(i) != NormalAt(i) || earliness is >= EarlyBelow and <= OnTimeAbove)
            {
                continue;
            }

            (Window[] mean, int count) = earliness < EarlyBelow ? (EarlyP, ++EarlyBeats) : (OnTimeP, ++OnTimeBeats);
            for (int lead = 0; lead < mean.Length; lead++)
            {
                Window p = Window.Between(Beats.Bands.Wave[lead], Shapes.Places[i] + Waveform.PStart).Detrended();
                mean[lead] += (p - mean[lead]) * (1f / count);
            }
        }
    }
}
