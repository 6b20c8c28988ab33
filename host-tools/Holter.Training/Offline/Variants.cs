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

    public Variants(Corpus corpus)
    {
        _examples = [.. corpus.Training.AsParallel().AsOrdered().Select(Example.Load)];
        Noises = Augmenter.LoadNoises(corpus.Folder);
        var random = new Random(0);
        _strangers = [.. Enumerable.Range(0, Corpus.Folds).Select(fold => _examples
            .Where(example => example.Source.Fold == fold)
            .SelectMany(example => Cutting.From(example, BeatClass.V, 12, random))
            .ToList())];
    }

    public float[][][] Noises { get; }

    public static Stretch StretchOf(Example example) => new(
        [.. example.Leads.Select(_ => "ECG")],
        0,
        example.Length,
        example.Leads,
        [.. example.Leads.Select(_ => Array.Empty<Period>())]);

    /// <summary>A record, drawn with odds that its weight gives.</summary>
    public Example Draw(Random random, Func<Example, double> weight)
    {
        double left = random.NextDouble() * _examples.Sum(weight);
        return _examples.First(example => (left -= weight(example)) < 0);
    }

    public Augmenter AugmenterFor(Example source, Random random) =>
        new(Noises, _strangers[source.Source.Fold], random.Next());
}
