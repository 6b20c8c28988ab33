using Holter.Dsp.Rhythm;
using Holter.Firmware.Card;
using Holter.Link.Card;

namespace Holter.Cli.Simulating;

/// <summary>A replay in words.</summary>
internal static class ReplayText
{
    public static string Clock(double seconds)
    {
        int whole = (int)Math.Round(seconds);
        return $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}";
    }

    public static string Beats(CardSummary summary) => summary.Beats.Count == 0
        ? "no beats"
        : $"{summary.Beats.Values.Sum()} beats ("
            + string.Join(", ", summary.Beats.OrderByDescending(b => b.Value).Select(b => $"{b.Value} {(char)b.Key}"))
            + ")";

    public static string Kept(CardSummary summary)
    {
        double percent = 100.0 * summary.Kept.Frames / Math.Max(1, summary.Frames);
        return $"{percent:0.0}% of the signal kept in {Count(summary.Kept.Spans.Count, "segment")}, "
            + $"{100 - percent:0.0}% saved";
    }

    public static string OneLine(string name, Replay replay) =>
        $"{name}: {Clock(Replay.Seconds(replay.Summary.Frames))}, {Beats(replay.Summary)}, {Kept(replay.Summary)}, "
        + $"{Count(replay.Alarms.Count, "alarm")}, {Count(replay.Summary.Lost.Frames, "frame")} lost"
        + (replay.Summary.Unreadable.Frames is > 0 and var lost ? $", {Clock(Replay.Seconds(lost))} unreadable" : "");

    public static string Reason(KeepReason reason) => reason switch
    {
        KeepReason.Everything => "full disclosure",
        KeepReason.Learning => "learning the normal beat",
        KeepReason.AbnormalBeat => "abnormal beats",
        KeepReason.DoubtfulBeat => "doubtful beats",
        KeepReason.Alarm => "alarms",
        KeepReason.Button => "the patient's button",
        KeepReason.Reference => "reference strips",
        KeepReason.LowestRate => "the lowest rates",
        KeepReason.HighestRate => "the highest rates",
        KeepReason.EpisodeOnset => "the onsets of suspected episodes",
        KeepReason.Episode => "samples of sustained rhythms",
        KeepReason.EpisodeEnd => "the ends of episodes",
        _ => $"reason {(int)reason}",
    };

    public static string Alarm(RaisedAlarm raised)
    {
        string detail = raised.Alarm.Kind switch
        {
            AlarmKind.Pause => $"{raised.Alarm.Value / 1000.0:0.0} s",
            AlarmKind.Brady or AlarmKind.Tachy or AlarmKind.Vt or AlarmKind.Af when raised.Alarm.Value > 0
                => $"{raised.Alarm.Value} bpm",
            _ => "",
        };
        string delivery = raised.DeliveredSeconds is { } delivered
            ? $"received {delivered - raised.OnsetSeconds:0.0} s after onset"
            : "never received";
        return $"{Clock(raised.OnsetSeconds)}  {raised.Alarm.Name,-9}{detail,8}  {delivery}";
    }

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
