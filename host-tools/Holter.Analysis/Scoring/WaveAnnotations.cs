using Holter.Signals;

namespace Holter.Analysis.Scoring;

internal enum WaveKind
{
    P,
    Qrs,
    T,
}

/// <summary>A wave as an annotation file has it, in samples. Either bound may be unmarked.</summary>
internal readonly record struct MarkedWave(WaveKind Kind, long? Onset, long Peak, long? End)
{
    public long First => Onset ?? Peak;

    public long Last => End ?? Peak;
}

/// <summary>A record's reference waves in each lead.</summary>
/// <param name="IsShared">One set of marks, on chosen beats, stands for every lead, as in the QT Database.</param>
internal sealed record WaveReference(List<MarkedWave>?[] Leads, bool IsShared)
{
    public const string SharedAnnotator = "q1c";

    /// <summary>From a file for each lead, named as in LUDB, or else from NAME.q1c. Null if there is neither.</summary>
    public static WaveReference? Read(string stem, IReadOnlyList<string> leads, double sampleRate)
    {
        List<MarkedWave>? In(string ending) => File.Exists($"{stem}.{ending}")
            ? WaveAnnotations.Waves(AnnotationFile.Read($"{stem}.{ending}", sampleRate))
            : null;
        List<MarkedWave>?[] own = [.. leads.Select(lead => In(lead) ?? In(lead.ToLowerInvariant()))];
        return Array.Exists(own, waves => waves is not null) ? new WaveReference(own, false)
            : In(SharedAnnotator) is { } shared ? new WaveReference([.. leads.Select(_ => shared)], true)
            : null;
    }
}

internal static class WaveAnnotations
{
    /// <summary>Each peak of one lead, with the brackets next to it. U waves are left out.</summary>
    public static List<MarkedWave> Waves(IEnumerable<Annotation> lead)
    {
        Annotation[] marks = [.. lead];
        long? Bracket(int i, AnnotationCode code) =>
            i >= 0 && i < marks.Length && marks[i].Code == code ? marks[i].Sample : null;
        List<MarkedWave> waves = [];
        for (int i = 0; i < marks.Length; i++)
        {
            WaveKind? kind = marks[i].Code switch
            {
                AnnotationCode.PWave => WaveKind.P,
                AnnotationCode.TWave => WaveKind.T,
                var code => code.BeatClass() == BeatClass.None ? null : WaveKind.Qrs,
            };
            if (kind is { } known)
            {
                long? onset = Bracket(i - 1, AnnotationCode.WaveOnset);
                waves.Add(new MarkedWave(known, onset, marks[i].Sample, Bracket(i + 1, AnnotationCode.WaveEnd)));
            }
        }

        return waves;
    }
}
