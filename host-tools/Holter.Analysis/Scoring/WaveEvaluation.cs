using Holter.Signals;

namespace Holter.Analysis.Scoring;

/// <summary>The scores of a folder of wave marks against a folder of reference records.</summary>
/// <param name="WithoutReference">The records whose waves the reference does not mark.</param>
internal sealed record WaveEvaluation(
    IReadOnlyList<(string Name, WaveScore Score)> Records, IReadOnlyList<string> WithoutReference)
{
    public const string Annotator = "wave";

    public WaveScore Gross => Records.Aggregate(default(WaveScore), (sum, record) => sum + record.Score);

    /// <exception cref="InputException">An input is missing or damaged, or no record has both files.</exception>
    public static WaveEvaluation Run(string referenceFolder, string testFolder, string annotator, double fromSeconds)
    {
        string[] known = Evaluation.RecordsIn(referenceFolder, "hea", "Name the database's folder first.");
        string[] tests = Evaluation.RecordsIn(testFolder, annotator, "Check the folder and the annotator.");
        List<(string Name, WaveScore Score)> records = [];
        foreach (string name in tests.Intersect(known))
        {
            string stem = Path.Combine(referenceFolder, name);
            WfdbHeader header = WfdbHeader.Read(stem + WfdbHeader.Extension);
            string[] leads = [.. header.Signals.Select(signal => signal.Description ?? "")];
            if (WaveReference.Read(stem, leads, header.SampleRate) is { } reference)
            {
                var test = AnnotationFile.Read(Path.Combine(testFolder, $"{name}.{annotator}"), header.SampleRate);
                records.Add((name, WaveScore.Of(reference, test, header.SampleRate, fromSeconds)));
            }
        }

        return records.Count > 0
            ? new WaveEvaluation(records, [.. tests.Except(records.Select(record => record.Name))])
            : throw new InputException(
                testFolder,
                $"no .{annotator} file here has reference waves in {referenceFolder}. Those are a file for each lead, "
                + $"such as NAME.ii, or NAME.{WaveReference.SharedAnnotator}.");
    }
}
