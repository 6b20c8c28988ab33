using Holter.Signals;

namespace Holter.Analysis.Scoring;

/// <summary>
/// Which episodes a database marks anywhere. A record with no such mark has none only if its database marks them;
/// otherwise nobody looked.
/// </summary>
internal readonly record struct DatabaseLabels(bool MarksAf, bool MarksVf)
{
    public static DatabaseLabels Of(IEnumerable<string> annotationPaths)
    {
        DatabaseLabels labels = default;
        foreach (string path in annotationPaths)
        {
            try
            {
                List<Annotation> marks = AnnotationFile.Read(path);
                labels = new DatabaseLabels(
                    labels.MarksAf || marks.Exists(EpisodeComparison.StartsAf),
                    labels.MarksVf || marks.Exists(mark => mark.Code == AnnotationCode.VfOnset));
            }
            catch (InputException)
            {
                // A damaged file is reported if its record is scored, and must not stop the others if it is not.
            }
        }

        return labels;
    }
}
