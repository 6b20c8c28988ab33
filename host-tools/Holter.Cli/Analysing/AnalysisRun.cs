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
        OutputFiles.MakeFolder(folder);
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

    private void Write(string beats)
    {
        Annotation[] notes = Study is null ? [] : [AnnotationFile.RateNote(SampleRate)];
        OutputFiles.Write(
            (beats, path => AnnotationFile.Write(path, notes.Concat(ResultAnnotations.Of(Results, SampleRate)))),
            ($"{beats}.json", path => ResultsJson.Write(this, path)));
    }
}
