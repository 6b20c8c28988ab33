using System.Runtime.CompilerServices;
using Holter.Analysis;
using Holter.Link.Downloading;
using Holter.Signals;

namespace Holter.Cli.Analysing;

/// <summary>Opens a recording or a study folder, if the analysis can take it.</summary>
internal static class AnalysisInputs
{
    /// <exception cref="InputException">The input cannot be read, or the methods are not made for it.</exception>
    public static AnalysisInput Open(string path)
    {
        bool isStudy = File.Exists(Path.Combine(path, Download.LogName))
            || File.Exists(Path.Combine(path, Download.ManifestName));
        if (!isStudy && Directory.Exists(path) && !File.Exists($"{path}.hea"))
        {
            throw new InputException(path, "this folder is not a study. Name a record's .hea file or a study folder. "
                + "From a recorder's card, make one with 'holter download'.");
        }

        AnalysisInput input = isStudy ? OpenStudy(path) : new(Recordings.Open(path));
        if (Refusal(input.Recording) is { } problem)
        {
            input.Dispose();
            throw new InputException(path, problem);
        }

        return input;
    }

    /// <summary>Kept apart, so that a plain recording loads none of the recorder's code.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static AnalysisInput OpenStudy(string folder) => StudyInput.Open(folder);

    private static string? Refusal(Recording recording) => recording switch
    {
        { Leads.Count: < 1 or > Analyser.MostLeads } =>
            $"it has {recording.Leads.Count} leads, and the analysis takes 1 to {Analyser.MostLeads}. "
            + "Make a record of the ECG leads that matter.",
        { SampleRate: not (>= Analyser.LowestRate and <= Analyser.HighestRate) } =>
            $"it has {recording.SampleRate} samples a second, and the analysis takes {Analyser.LowestRate} to "
            + $"{Analyser.HighestRate}. Check its header, or resample it.",
        { Length: 0 } => "it has no samples, so there is nothing to analyse.",
        _ => null,
    };
}
