using Holter.Signals;

namespace Holter.Training.Data;

/// <summary>A stretch that a database's labels give one rhythm, such as "(VT".</summary>
internal sealed record RhythmSpan(string Name, double Start, double End)
{
    /// <summary>The name of a stretch whose ECG was replaced by noise.</summary>
    public const string NoEcg = "(NOECG";

    public bool IsVf => Name is "(VF" or "(VFIB" or "(VFL";

    public bool IsVentricular => IsVf || Name == "(VT";

    /// <summary>Atrial fibrillation or flutter, which the device does not tell apart.</summary>
    public bool IsAf => Name is "(AFIB" or "(AFL";

    public double Seconds => End - Start;

    public bool Overlaps(double start, double end) => start < End && end > Start;
}

internal static class RhythmSpans
{
    /// <summary>The spans from rhythm marks, and from the brackets round VF, in seconds.</summary>
    public static List<RhythmSpan> Of(IEnumerable<Annotation> reference, double rate, double seconds)
    {
        List<(double Time, string Name)> changes = [.. reference
            .Select(mark => (Time: mark.Sample / rate, Name: mark.Code switch
            {
                AnnotationCode.Rhythm => mark.Text ?? "",
                AnnotationCode.VfOnset => "(VF",
                AnnotationCode.VfEnd => "(N",
                _ => "",
            }))
            .Where(change => change.Name.Length > 0)];
        return [.. changes.Select((change, i) =>
            new RhythmSpan(change.Name, change.Time, i + 1 < changes.Count ? changes[i + 1].Time : seconds))];
    }

    /// <summary>The spans that pass a test, with those that touch joined.</summary>
    public static List<RhythmSpan> Joined(this IEnumerable<RhythmSpan> spans, Func<RhythmSpan, bool> test)
    {
        List<RhythmSpan> joined = [];
        foreach (RhythmSpan span in spans.Where(test))
        {
            if (joined.Count > 0 && span.Start - joined[^1].End < 0.01)
            {
                joined[^1] = joined[^1] with { End = span.End };
            }
            else
            {
                joined.Add(span);
            }
        }

        return joined;
    }
}
