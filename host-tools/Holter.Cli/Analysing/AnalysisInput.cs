using System.Runtime.CompilerServices;
using Holter.Analysis;
using Holter.Analysis.Results;
using Holter.Link.Downloading;
using Holter.Signals;

namespace Holter.Cli.Analysing;

/// <param name="Kind">As in NAME.dev.json. A press of the button is one too.</param>
internal sealed record RecorderAlarm(string Kind, double OnsetSeconds);

/// <param name="Damage">Each thing that is wrong with the study, as a clause.</param>
internal sealed record StudyFacts(string Id, List<RecorderAlarm> Alarms, IReadOnlyList<string> Damage)
{
    public string? Warning(string path) =>
        Damage.Count > 0 ? $"{path}: the study is damaged: {string.Join("; ", Damage)}." : null;

    public double[] ButtonSeconds() =>
        [.. Alarms.Where(alarm => alarm.Kind == "button").Select(alarm => alarm.OnsetSeconds)];
}

/// <summary>A recording to analyse, with what else a study folder knows of it.</summary>
internal sealed record AnalysisInput(Recording Recording) : IDisposable
{
    public BeatLog? Log { get; init; }

    public WallClock? Clock { get; init; }

    public StudyFacts? Study { get; init; }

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

    public void Dispose() => Recording.Dispose();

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
