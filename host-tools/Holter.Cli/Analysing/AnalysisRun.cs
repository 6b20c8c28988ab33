using Holter.Analysis;
using Holter.Analysis.Results;
using Holter.Signals;

namespace Holter.Cli.Analysing;

/// <summary>One input's analysis, and the files that are made of it.</summary>
internal sealed record AnalysisRun(string Name, double SampleRate, Methods Methods, HolterResults Results)
{
    /// <summary>Null unless the input is a study folder.</summary>
    public StudyFacts? Study { get; init; }

    /// <summary>Analyses an input, and writes NAME.hol and NAME.hol.json.</summary>
    public static AnalysisRun Of(
        string path, string folder, string name, Methods methods, int threads, Action<double>? progress = null)
    {
        using AnalysisInput input = AnalysisInput.Open(path);
        if (File.Exists(folder))
        {
            throw new InputException(folder, "this is a file. Name a folder for the results.");
        }

        Directory.CreateDirectory(folder);
        var analyser = new Analyser(methods.NewDetector(), methods.NewClassifier())
        {
            Threads = threads,
            Progress = progress,
        };
        Interpretation interpretation = analyser.Analyse(input.Recording, input.Log) with
        {
            AfSought = methods.SeeksAf,
            VfSought = methods.SeeksVf,
        };
        var results = new HolterResults(interpretation, null, input.Clock, input.Study?.ButtonSeconds());
        var run = new AnalysisRun(name, input.Recording.SampleRate, methods, results) { Study = input.Study };
        run.Write(Path.Combine(folder, $"{name}.hol"));
        return run;
    }

    /// <summary>Both files are made under other names first, so a failure leaves an earlier pair as it was.</summary>
    private void Write(string beats)
    {
        string json = $"{beats}.json";
        string partial = $".{Environment.ProcessId}.partial";
        try
        {
            Annotation[] notes = Study is null ? [] : [AnnotationFile.RateNote(SampleRate)];
            AnnotationFile.Write(beats + partial, notes.Concat(ResultAnnotations.Of(Results, SampleRate)));
            ResultsJson.Write(this, json + partial);
            File.Move(beats + partial, beats, overwrite: true);
            File.Move(json + partial, json, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            foreach (string left in Array.FindAll([beats + partial, json + partial], File.Exists))
            {
                File.Delete(left);
            }

            string problem = $"the results cannot be written. Check the folder's room and rights. ({failure.Message})";
            throw new InputException(beats, problem, failure);
        }
    }
}
