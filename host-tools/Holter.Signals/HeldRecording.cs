namespace Holter.Signals;

/// <summary>A recording that is short enough to hold in memory.</summary>
internal sealed class HeldRecording(IReadOnlyList<string> leads, double sampleRate, float[][] samples) : Recording
{
    public override IReadOnlyList<string> Leads => leads;

    public override double SampleRate => sampleRate;

    public override long Length => Microvolts[0].Length;

    public float[][] Microvolts { get; } = samples;

    public static HeldRecording Of(Recording source, long first, int length)
    {
        float[][] block = source.NewBlock(length);
        source.Read(first, length, block);
        return new HeldRecording(source.Leads, source.SampleRate, block);
    }

    public override void Read(long start, int count, float[][] microvolts)
    {
        CheckRange(start, count);
        for (int lead = 0; lead < Microvolts.Length; lead++)
        {
            Microvolts[lead].AsSpan((int)start, count).CopyTo(microvolts[lead]);
        }
    }
}
