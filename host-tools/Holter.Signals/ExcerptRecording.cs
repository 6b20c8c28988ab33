namespace Holter.Signals;

/// <summary>A part of a recording, which stays open when this is disposed.</summary>
internal sealed class ExcerptRecording(Recording source, long first, long length) : Recording
{
    public override IReadOnlyList<string> Leads => source.Leads;

    public override double SampleRate => source.SampleRate;

    public override long Length => length;

    public override void Read(long start, int count, float[][] microvolts)
    {
        CheckRange(start, count);
        source.Read(first + start, count, microvolts);
    }
}
