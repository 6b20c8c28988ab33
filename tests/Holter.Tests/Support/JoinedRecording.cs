using Holter.Signals;

namespace Holter.Tests.Support;

/// <summary>Recordings of one rate and as many leads, end to end, over and over until a length is reached.</summary>
internal sealed class JoinedRecording(IReadOnlyList<Recording> parts, double seconds) : Recording
{
    private readonly long _cycle = parts.Sum(part => part.Length);
    private float[][] _block = parts[0].NewBlock(0);

    public override IReadOnlyList<string> Leads => parts[0].Leads;

    public override double SampleRate => parts[0].SampleRate;

    public override long Length { get; } = (long)Math.Round(seconds * parts[0].SampleRate);

    public override void Read(long start, int count, float[][] microvolts)
    {
        CheckRange(start, count);
        _block = _block[0].Length < count ? NewBlock(count) : _block;
        for (int done = 0; done < count;)
        {
            long at = (start + done) % _cycle;
            int part = 0;
            for (; at >= parts[part].Length; part++)
            {
                at -= parts[part].Length;
            }

            int length = (int)Math.Min(count - done, parts[part].Length - at);
            parts[part].Read(at, length, _block);
            Copy(_block, microvolts, done, length);
            done += length;
        }
    }

    public override void Dispose()
    {
        foreach (Recording part in parts)
        {
            part.Dispose();
        }

        base.Dispose();
    }
}
