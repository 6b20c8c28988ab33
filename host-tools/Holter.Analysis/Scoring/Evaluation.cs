using Holter.Signals;

namespace Holter.Analysis.Scoring;

/// <summary>The scores of a folder of test annotations against a folder of reference records.</summary>
/// <param name="Records">Those that have both annotation files, by name.</param>
/// <param name="ReferenceCount">The records that have reference annotations, scored or not.</param>
/// <param name="WithoutReference">The records that have test annotations alone.</param>
internal sealed record Evaluation(
    IReadOnlyList<RecordScore> Records, int ReferenceCount, IReadOnlyList<string> WithoutReference)
{
    public const string ReferenceAnnotator = "atr";

    public BeatScore Gross => BeatScore.Sum(Records.Select(record => record.Matrix.Score));

    /// <summary>Means in which every record weighs the same, over the records where each is defined.</summary>
    public (double? Se, double? Ppv) Average(Func<BeatScore, BeatCounts> kind)
    {
        BeatCounts[] counts = [.. Records.Select(record => kind(record.Matrix.Score))];
        return (counts.Average(count => count.Se), counts.Average(count => count.Ppv));
    }

    /// <exception cref="InputException">An input is missing or damaged, or no record has both files.</exception>
    public static Evaluation Run(string referenceFolder, string testFolder, string annotator, double fromSeconds)
    {
        string[] references = RecordsIn(referenceFolder, ReferenceAnnotator, "Name the database's folder first.");
        string[] tests = RecordsIn(testFolder, annotator, "Check the folder and the annotator.");
        DatabaseLabels labels = DatabaseLabels.Of(references.Select(ReferencePath));
        RecordScore[] records = [.. tests.Intersect(references).Select(Score)];
        if (records.Length == 0)
        {
            throw new InputException(
                testFolder,
                $"no .{annotator} file here has a .{ReferenceAnnotator} file of the same name in {referenceFolder}. "
                + "Name the database that these annotations were made from.");
        }

        return new Evaluation(records, references.Length, [.. tests.Except(references)]);

        RecordScore Score(string name)
        {
            WfdbHeader header = WfdbHeader.Read(Path.Combine(referenceFolder, name + WfdbHeader.Extension));
            List<Annotation> reference = AnnotationFile.Read(ReferencePath(name), header.SampleRate);
            List<Annotation> test =
                AnnotationFile.Read(Path.Combine(testFolder, $"{name}.{annotator}"), header.SampleRate);
            return RecordScore.Of(name, header, reference, test, fromSeconds, labels);
        }

        string ReferencePath(string name) => Path.Combine(referenceFolder, $"{name}.{ReferenceAnnotator}");
    }

    public static string[] RecordsIn(string folder, string annotator, string adviceIfNone)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(folder, $"there is no such folder. Name the one with the .{annotator} files.");
        }

        string ending = "." + annotator;
        try
        {
            string[] names =
            [
                .. Directory.EnumerateFiles(folder)
                    .Where(path => path.EndsWith(ending, StringComparison.Ordinal))
                    .Select(path => Path.GetFileName(path[..^ending.Length]))
                    .Order(StringComparer.Ordinal),
            ];
            return names.Length > 0
                ? names
                : throw new InputException(folder, $"the folder holds no {ending} files. {adviceIfNone}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                folder, $"the folder cannot be read. Check its permissions. ({error.Message})", error);
        }
    }
}
