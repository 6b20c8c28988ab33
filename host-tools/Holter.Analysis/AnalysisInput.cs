using Holter.Analysis.Results;
using Holter.Signals;

namespace Holter.Analysis;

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

    /// <summary>All the files that it is read from. The first is the one that names it, or a study's log.</summary>
    public IReadOnlyList<string> Files { get; init; } = Recording.Files;

    public void Dispose() => Recording.Dispose();
}
