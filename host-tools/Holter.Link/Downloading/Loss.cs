using Holter.Dsp;
using Holter.Firmware.Card;
using Holter.Link.Card;

namespace Holter.Link.Downloading;

internal enum LossKind
{
    /// <summary>Blocks of the log are damaged or missing, and with them beats, alarms and signal.</summary>
    Blocks,

    /// <summary>The beats are there, but signal that was to be kept is not.</summary>
    Signal,

    /// <summary>The recorder itself marked the time as lost. Nothing is wrong with the card.</summary>
    Frames,
}

/// <summary>A stretch of the study that is not whole.</summary>
internal sealed record Loss(LossKind Kind, double Start, double End)
{
    /// <summary>A beat is logged at most this long after it happened.</summary>
    public const int LabelDelayFrames = 5 * Timing.FrameRate;

    public static List<Loss> Of(IEnumerable<Block> blocks, CardSummary summary)
    {
        var holes = new SpanSet();
        (int sequence, int frame, int beat) = (0, 0, 0);
        foreach (Block block in blocks)
        {
            if (block.Sequence > sequence)
            {
                // A lost block may cover no time, as when it is all signal. It still has to be named.
                holes.Add(Math.Max(beat, Math.Max(0, frame - LabelDelayFrames)), Math.Max(block.FromFrame, frame) + 1);
            }

            (sequence, frame) = (block.Sequence + 1, block.ToFrame);
            beat = block.Records().Where(r => r.Type == RecordType.Beat).Select(r => r.StartFrame).LastOrDefault(beat);
        }

        var wanted = new SpanSet();
        foreach (FrameSpan span in summary.Reasons.Values.SelectMany(set => set.Spans).OrderBy(span => span.Start))
        {
            wanted.Add(span.Start, Math.Min(span.End, summary.Frames));
        }

        SpanSet signal = wanted.Without(summary.Kept).Without(summary.Lost).Without(holes);
        return [.. Name(LossKind.Blocks, holes).Concat(Name(LossKind.Signal, signal))
            .Concat(Name(LossKind.Frames, summary.Lost)).OrderBy(loss => loss.Start)];
    }

    private static IEnumerable<Loss> Name(LossKind kind, SpanSet spans) => spans.Spans.Select(
        span => new Loss(kind, (double)span.Start / Timing.FrameRate, (double)span.End / Timing.FrameRate));
}
