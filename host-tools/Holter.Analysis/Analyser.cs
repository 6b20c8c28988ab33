using Holter.Analysis.Detection;
using Holter.Analysis.Labelling;
using Holter.Analysis.Reading;
using Holter.Analysis.Waves;
using Holter.Signals;

namespace Holter.Analysis;

/// <summary>
/// Interprets a whole recording. It is cut into stretches by its length alone, each is analysed by itself with a
/// margin on both sides, and the parts are joined in order. So threads cannot change the result.
/// </summary>
internal sealed class Analyser(IBeatDetector detector, IBeatClassifier classifier)
{
    public const double LowestRate = 100;
    public const double HighestRate = 2000;
    public const int MostLeads = 12;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Is told the share that is done, from any thread.</summary>
    public Action<double>? Progress { get; init; }

    public Interpretation Analyse(Recording recording, BeatLog? log = null, CancellationToken cancellation = default)
    {
        Stretch stretch = new StretchReader(recording).Read(0, (int)StretchReader.LengthOf(recording));
        Detections found = detector.Detect(stretch);
        List<Period> signal = stretch.Signal();
        Beat[] beats = [.. found.Beats.Where(beat => signal.Covers(beat.Seconds))
            .Concat(log?.Beats.Where(beat => !signal.Covers(beat.Seconds)) ?? []).OrderBy(beat => beat.Seconds)];
        cancellation.ThrowIfCancellationRequested();
        return new Interpretation(recording.Seconds, recording.Leads, beats)
        {
            Af = classifier.Classify(stretch, beats),
            Signal = signal,
            Gaps = new[] { new Period(0, recording.Seconds) }.Without(signal).Without(log?.Watched ?? []),
            Unreadable = found.Unreadable,
            Vf = found.Vf,
            Waves = WaveTrend.Measure(stretch, beats, stretch.Period),
        };
    }
}
