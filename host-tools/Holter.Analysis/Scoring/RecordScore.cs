using Holter.Signals;

namespace Holter.Analysis.Scoring;

/// <summary>One record's scores. Each is null if the reference does not label what it needs.</summary>
/// <param name="IsTooShort">The record ends before scoring starts, so nothing is counted.</param>
/// <param name="LabelsBeats">False for a reference of rhythm labels alone, whose matrix is empty.</param>
internal sealed record RecordScore(string Name, ConfusionMatrix Matrix, bool IsTooShort, bool LabelsBeats)
{
    public RunScore? VRuns { get; init; }

    public RunScore? SRuns { get; init; }

    public EpisodeScore? Af { get; init; }

    public EpisodeScore? AfOutsideFlutter { get; init; }

    public EpisodeScore? Vf { get; init; }

    public static RecordScore Of(
        string name,
        WfdbHeader header,
        List<Annotation> reference,
        List<Annotation> test,
        double fromSeconds,
        DatabaseLabels database)
    {
        (double rate, long length) = (header.SampleRate, header.Length);
        bool labelsRhythm = reference.Exists(mark => mark.Code == AnnotationCode.Rhythm);
        bool labelsBeats = !labelsRhythm || reference.Exists(mark => mark.Code.BeatClass() != BeatClass.None);
        bool labelsAf = labelsRhythm || database.MarksAf;
        var matrix = new ConfusionMatrix(
            labelsBeats ? BeatComparison.Pairs(reference, test, rate, fromSeconds, length) : []);
        return new RecordScore(name, matrix, IsTooShort: length > 0 && length / rate < fromSeconds, labelsBeats)
        {
            VRuns = labelsBeats ? RunComparison.Compare(BeatClass.V, reference, test, rate, fromSeconds, length) : null,
            SRuns = labelsBeats ? RunComparison.Compare(BeatClass.S, reference, test, rate, fromSeconds, length) : null,
            Af = labelsAf ? EpisodeComparison.Af(reference, test, rate, fromSeconds, length) : null,
            AfOutsideFlutter =
                labelsAf ? EpisodeComparison.AfOutsideFlutter(reference, test, rate, fromSeconds, length) : null,
            Vf = database.MarksVf ? EpisodeComparison.Vf(reference, test, rate, fromSeconds, length) : null,
        };
    }
}
