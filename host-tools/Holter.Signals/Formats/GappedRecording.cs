namespace Holter.Signals;

/// <summary>Stored samples from <paramref name="Stored"/> on belong at <paramref name="Position"/> and after.</summary>
internal readonly record struct StoredRun(long Stored, long Position);

/// <summary>Spreads samples that were stored end to end over their true times. It disposes its source.</summary>
/// <param name="runs">In order, from the first sample, and with no overlap.</param>
internal sealed class GappedRecording(Recording source, List<StoredRun> runs) : Recording
{
    private float[][] _block = source.NewBlock(0);

    public override IReadOnlyList<string> Leads => source.Leads;

    public override double SampleRate => source.SampleRate;

    public override long Length { get; } = runs[^1].Position + source.Length - runs[^1].Stored;

    public override double StepMicrovolts(int lead) => source.StepMicrovolts(lead);

    public override void Read(long start, int count, float[][] microvolts)
    {
        CheckRange(start, count);
        _block = _block[0].Length < count ? NewBlock(count) : _block;
        Blank(microvolts, count);
        int found = runs.BinarySearch(
            new StoredRun(0, start), Comparer<StoredRun>.Create((a, b) => a.Position.CompareTo(b.Position)));
        for (int i = found < 0 ? ~found - 1 : found; i < runs.Count && runs[i].Position < start + count; i++)
        {
            (long stored, long position) = runs[i];
            long length = (i + 1 < runs.Count ? runs[i + 1].Stored : source.Length) - stored;
            (long first, long end) = (Math.Max(start, position), Math.Min(start + count, position + length));
            if (first < end)
            {
                source.Read(stored + first - position, (int)(end - first), _block);
                Copy(_block, microvolts, (int)(first - start), (int)(end - first));
            }
        }
    }

    public override void Dispose()
    {
        source.Dispose();
        base.Dispose();
    }
}
