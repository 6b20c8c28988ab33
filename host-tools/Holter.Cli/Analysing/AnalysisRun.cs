using System.Runtime.CompilerServices;
using Holter.Analysis;
using Holter.Analysis.Results;
using Holter.Reports.Printing;
using Holter.Signals;
using Holter.Studies;

namespace Holter.Cli.Analysing;

/// <summary>One input's analysis, and the files that are made of it.</summary>
internal sealed record AnalysisRun(string Name, double SampleRate, Methods Methods, HolterResults Results)
{
    /// <summary>Null unless the input is a study folder.</summary>
    public StudyFacts? Study { get; init; }

    /// <summary>Analyses an input, and writes NAME.hol and NAME.hol.json.</summary>
    /// <param name="paper">With it, NAME.pdf is written too.</param>
    public static AnalysisRun Of(
        string path, string folder, string name, Methods methods, int threads, Action<double>? progress = null,
        string? paper = null)
    {
        using AnalysisInput input = AnalysisInputs.Open(path);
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
        if (paper is not null)
        {
            run.Print(input.Recording, paper, Path.Combine(folder, $"{name}.pdf"));
        }

        return run;
    }

    /// <summary>Kept apart, so that an analysis with no report loads none of its code.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Print(Recording recording, string paper, string path)
    {
        var study = new Study(0, Patient.New(Name), Name, DateTimeOffset.Now, StudyStatus.New);
        var findings = new Findings(Results, Results.Interpretation.Beats, Study);
        var report = new HolterReport(study, findings, recording, Enum.Parse<PaperSize>(paper, ignoreCase: true));
        OutputFiles.Write((path, report.Write));
    }

    private void Write(string beats)
    {
        Annotation[] notes = Study is null ? [] : [AnnotationFile.RateNote(SampleRate)];
        OutputFiles.Write(
            (beats, path => AnnotationFile.Write(path, notes.Concat(ResultAnnotations.Of(Results, SampleRate)))),
            ($"{beats}.json", path => ResultsJson.Write(this, path)));
    }
}
