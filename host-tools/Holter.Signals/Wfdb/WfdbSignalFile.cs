namespace Holter.Signals;

/// <summary>A WFDB signal file: frames, each with one or more codes of every signal in it.</summary>
internal sealed class WfdbSignalFile : IDisposable
{
    private const int CodesPerRead = 1 << 15;

    private readonly BinaryFile _file;
    private readonly List<WfdbSignal> _signals;
    private readonly int[] _codes;

    /// <summary>
    /// For a file of differences, each signal's value before every block, as far as it has been read.
    /// </summary>
    private readonly List<int[]> _sums;

    private long _decoded = -1;
    private int _skipped;

    /// <param name="signals">All that the header puts in this file.</param>
    public WfdbSignalFile(WfdbHeader header, List<WfdbSignal> signals)
    {
        long codes = 0;
        signals.ForEach(signal => codes += signal.SamplesPerFrame);
        string? problem = signals.Exists(signal => signal.Format != signals[0].Format)
            ? $"the signals of {signals[0].FileName} must share one format"
            : codes > CodesPerRead ? $"a frame has {codes} samples, and the limit is {CodesPerRead}" : null;
        Format = (problem is null ? WfdbFormat.Of(signals[0].Format) : null) ?? throw new InputException(
            header.Path, $"{problem ?? $"signal format {signals[0].Format} is not supported"}. Correct the header.");
        (_signals, FrameCodes, Path) = (signals, (int)codes, header.Beside(signals[0].FileName));
        _file = new BinaryFile(Path, "The record's header names it; put it in the same folder.");
        _codes = new int[CodesPerRead + WfdbFormat.Slack];
        _sums = [[.. signals.Select(signal => signal.FirstCode)]];
        Frames = Format.CodesIn(Math.Max(0, _file.Length - signals[0].ByteOffset)) / FrameCodes;
    }

    public string Path { get; }

    public WfdbFormat Format { get; }

    public int FrameCodes { get; }

    /// <summary>The number of whole frames in the file.</summary>
    public long Frames { get; }

    private int BlockFrames => CodesPerRead / FrameCodes;

    /// <summary>
    /// The codes of whole frames, from one that is in the file to the end of its block. They last until the next call.
    /// </summary>
    public ReadOnlySpan<int> From(long frame)
    {
        (long block, long inside) = Math.DivRem(frame, BlockFrames);
        while (Format.IsDifferences && _sums.Count <= block)
        {
            Decode(_sums.Count - 1);
        }

        if (block != _decoded)
        {
            Decode(block);
        }

        long frames = Math.Min(BlockFrames - inside, Frames - frame);
        return _codes.AsSpan(_skipped + ((int)inside * FrameCodes), (int)frames * FrameCodes);
    }

    public void Dispose() => _file.Dispose();

    private void Decode(long block)
    {
        // A block may start in the middle of a packed group.
        (long group, long skipped) = Math.DivRem(block * BlockFrames * FrameCodes, Format.GroupCodes);
        int count = (int)skipped + (BlockFrames * FrameCodes);
        int bytes = (count / Format.GroupCodes * Format.GroupBytes) + WfdbFormat.Slack;
        Format.Decode(_file.Read(_signals[0].ByteOffset + (group * Format.GroupBytes), bytes), _codes, count);
        (_decoded, _skipped) = (block, (int)skipped);
        if (Format.IsDifferences)
        {
            AddUp((int)block, count);
        }
    }

    private void AddUp(int block, int count)
    {
        int[] sums = [.. _sums[block]];
        for (int i = 0; i < count;)
        {
            for (int signal = 0; signal < sums.Length; signal++)
            {
                for (int end = i + _signals[signal].SamplesPerFrame; i < end; i++)
                {
                    _codes[i] = sums[signal] += _codes[i];
                }
            }
        }

        if (_sums.Count == block + 1)
        {
            _sums.Add(sums);
        }
    }
}
