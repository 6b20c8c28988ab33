using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Holter.Signals;

/// <summary>A WFDB signal file: frames of one code for each of its signals, in format 16 or 212.</summary>
internal sealed class WfdbSignalFile : IDisposable
{
    /// <summary>The most frames that one <see cref="Read"/> gives.</summary>
    public const int MaxFrames = 4096;

    private readonly FileStream _file;
    private readonly long _byteOffset;
    private readonly bool _isPacked;
    private readonly byte[] _bytes;
    private readonly short[] _codes;

    public WfdbSignalFile(string path, int format, long byteOffset, int signalCount)
    {
        _file = InputFile.Open(path, "The record's header names it; put it in the same folder.");
        _byteOffset = byteOffset;
        _isPacked = format == 212;
        Path = path;
        SignalCount = signalCount;

        // A packed read may start in the middle of a pair, and is unpacked in whole vectors.
        _codes = new short[(MaxFrames * signalCount) + (2 * Vector128<short>.Count)];
        _bytes = new byte[_codes.Length * sizeof(short)];

        long bytes = Math.Max(0, _file.Length - byteOffset);
        Frames = (_isPacked ? bytes * 2 / 3 : bytes / 2) / signalCount;
    }

    public string Path { get; }

    public int SignalCount { get; }

    /// <summary>The number of whole frames in the file.</summary>
    public long Frames { get; }

    /// <summary>The code of a missing sample, which is the format's lowest.</summary>
    public short InvalidCode => _isPacked ? (short)-2048 : short.MinValue;

    public static bool Supports(int format) => format is 16 or 212;

    /// <summary>The codes of some frames, in file order. They are valid until the next call.</summary>
    public ReadOnlySpan<short> Read(long firstFrame, int frames)
    {
        long first = firstFrame * SignalCount;
        int count = frames * SignalCount;
        return _isPacked ? ReadFormat212(first, count) : ReadFormat16(first, count);
    }

    public void Dispose() => _file.Dispose();

    private ReadOnlySpan<short> ReadFormat16(long first, int count)
    {
        Load(first * 2, count * 2);
        for (int i = 0; i < count; i++)
        {
            _codes[i] = BinaryPrimitives.ReadInt16LittleEndian(_bytes.AsSpan(i * 2));
        }

        return _codes.AsSpan(0, count);
    }

    // Three bytes hold two 12-bit codes: the first's low byte, both high nibbles, the second's low byte.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<short> ReadFormat212(long first, int count)
    {
        int skipped = (int)(first % 2);
        int total = skipped + count;
        Load(first / 2 * 3, ((total * 3) + 1) / 2);
        Vector128<short> isFirst = Vector128.Create(-1, 0, -1, 0, -1, 0, -1, 0);
        for (int i = 0, at = 0; i < total; i += 8, at += 12)
        {
            Vector128<short> pairs = Vector128.Shuffle(
                Vector128.Create(_bytes, at),
                Vector128.Create((byte)0, 1, 2, 1, 3, 4, 5, 4, 6, 7, 8, 7, 9, 10, 11, 10)).AsInt16();
            Vector128<short> seconds = (pairs >> 12 << 8) | (pairs & Vector128.Create((short)0xFF));
            Vector128.ConditionalSelect(isFirst, pairs << 4 >> 4, seconds).CopyTo(_codes, i);
        }

        return _codes.AsSpan(skipped, count);
    }

    private void Load(long position, int count)
    {
        try
        {
            _file.Position = _byteOffset + position;
            _file.ReadExactly(_bytes, 0, count);
        }
        catch (IOException error)
        {
            throw new InputException(
                Path, $"the file changed or failed while it was read. Copy it again. ({error.Message})", error);
        }
    }
}
