using Holter.Signals;

namespace Holter.Analysis.Scoring;

/// <summary>What an annotation means for runs of one class. VF is a long run of V, and AF a long run of S.</summary>
internal enum RunMark
{
    Nothing,

    /// <summary>A beat of the class.</summary>
    Member,
    OtherBeat,
    Shutdown,
    Onset,
    End,

    /// <summary>The bounds of the other class's fibrillation.</summary>
    OtherOnset,
    OtherEnd,
}

internal static class RunMarks
{
    /// <summary>The bits of a noise annotation's subtype that say that no lead can be read.</summary>
    private const int ShutdownBits = 0x30;

    /// <param name="kind"><see cref="BeatClass.V"/>, which takes in fusion beats, or <see cref="BeatClass.S"/>.</param>
    public static List<(long Sample, RunMark Mark)> Of(IEnumerable<Annotation> annotations, BeatClass kind)
    {
        List<(long, RunMark)> marks = [];
        BeatClass fibrillating = BeatClass.None;
        bool isShutDown = false;
        foreach (Annotation annotation in annotations.OrderBy(annotation => annotation.Sample))
        {
            marks.Add((annotation.Sample, annotation.Code switch
            {
                AnnotationCode.Noise => Noise((annotation.SubType & ShutdownBits) == ShutdownBits),
                AnnotationCode.VfOnset => Turn(BeatClass.V),
                AnnotationCode.VfEnd when fibrillating == BeatClass.V => Turn(BeatClass.None),
                AnnotationCode.Rhythm when annotation.Text is { Length: > 0 } label => Turn(ClassOf(label)),
                _ => Beat(annotation.Code.BeatClass()),
            }));
        }

        return marks;

        RunMark Noise(bool shutsDown)
        {
            bool starts = shutsDown && !isShutDown;
            isShutDown = shutsDown;
            return starts ? RunMark.Shutdown : RunMark.Nothing;
        }

        RunMark Turn(BeatClass next)
        {
            BeatClass last = fibrillating;
            fibrillating = next;
            return next == last ? RunMark.Nothing
                : next == BeatClass.None ? (last == kind ? RunMark.End : RunMark.OtherEnd)
                : (next == kind ? RunMark.Onset : RunMark.OtherOnset);
        }

        RunMark Beat(BeatClass beat) => beat switch
        {
            BeatClass.None => RunMark.Nothing,
            BeatClass.F when kind == BeatClass.V => RunMark.Member,
            BeatClass.N when kind == BeatClass.S && fibrillating == kind => RunMark.Member,
            _ => beat == kind ? RunMark.Member : RunMark.OtherBeat,
        };
    }

    // Each prefix takes in flutter too.
    private static BeatClass ClassOf(string rhythm) =>
        rhythm.StartsWith("(AF", StringComparison.Ordinal) ? BeatClass.S
        : rhythm.StartsWith("(VF", StringComparison.Ordinal) ? BeatClass.V
        : BeatClass.None;
}
