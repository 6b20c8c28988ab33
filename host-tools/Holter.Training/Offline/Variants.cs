using System.Collections.Concurrent;
using Holter.Analysis;
using Holter.Analysis.Reading;
using Holter.Signals;
using Holter.Training.Data;

namespace Holter.Training.Offline;

/// <summary>The development records in memory, and endless variants of them.</summary>
internal sealed class Variants
{
    private readonly Example[] _examples;
    private readonly List<Cutting>[] _strangers;

    private readonly ConcurrentDictionary<RecordFile, int[]> _plainBeats = [];
    private readonly (int Fold, double[] Seconds)[] _afIntervals;

    public Variants(Corpus corpus)
    {
        _examples = [.. corpus.Training.AsParallel().AsOrdered().Select(Example.Load)];
        Noises = Augmenter.LoadNoises(corpus.Folder);
        BeatsOnly = [.. corpus.BeatsOnly.Select(Example.LoadBeats)];
        _afIntervals = [.. BeatsOnly
            .Select(example => (example.Source.Fold, Seconds: example.Beats.Zip(example.Beats.Skip(1))
                .Where(pair => example.SpanAt((double)pair.First.Frame / Example.Rate)?.Name == "(AFIB")
                .Select(pair => (double)(pair.Second.Frame - pair.First.Frame) / Example.Rate)
                .ToArray()))
            .Where(patient => patient.Seconds.Length > 500)];
        var random = new Random(0);
        _strangers = [.. Enumerable.Range(0, Corpus.Folds).Select(fold => _examples
            .Where(example => example.Source.Fold == fold)
            .SelectMany(example => Cutting.From(example, BeatClass.V, 12, random))
            .ToList())];
    }

    public float[][][] Noises { get; }

    public Example[] BeatsOnly { get; }

    public static Stretch StretchOf(Example example) => StretchOf(example.Leads);

    public static Stretch StretchOf(float[][] leads) =>
        new([.. leads.Select(_ => "ECG")], 0, leads[0].Length, leads, [.. leads.Select(_ => Array.Empty<Period>())]);

    /// <summary>A record, drawn with odds that its weight gives.</summary>
    public Example Draw(Random random, Func<Example, double> weight)
    {
        double left = random.NextDouble() * _examples.Sum(weight);
        return _examples.First(example => (left -= weight(example)) < 0);
    }

    /// <summary>Some patient's normal beats in a made-up rhythm, with AF intervals from the same fold.</summary>
    public Example Replay(Random random, int minutes)
    {
        int[] Plain(Example example) => _plainBeats.GetOrAdd(example.Source, _ => RhythmPlayer.PlainBeats(example));
        Example source =
            Draw(random, example => example.Source.Database != "cudb" && Plain(example).Length >= 200 ? 1 : 0);
        double[][] af = [.. _afIntervals.Where(af => af.Fold == source.Source.Fold).Select(af => af.Seconds)];
        var script = new RhythmScript(60 * minutes, af[random.Next(af.Length)], random);
        return new RhythmPlayer(source, Plain(source), random).Play(script, 60 * minutes, Noises);
    }

    public Augmenter AugmenterFor(Example source, Random random) =>
        new(Noises, _strangers[source.Source.Fold], random.Next());
}
