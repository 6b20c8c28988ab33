using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Holter.Signals;

/// <summary>How a signal file stores codes: in groups of so many bytes, each with so many codes.</summary>
internal sealed record WfdbFormat(int Number, int Bits, int GroupBytes, int GroupCodes = 1)
{
    /// <summary>Decoding may read this many bytes, and write this many codes, past the last group.</summary>
    public const int Slack = 16;

    /// <summary>Its codes are steps from one sample to the next.</summary>
    public bool IsDifferences => Number == 8;

    /// <summary>The code of a missing sample, which is the lowest. Sums of differences have none.</summary>
    public int InvalidCode => IsDifferences ? int.MinValue : -1 << (Bits - 1);

    public static WfdbFormat? Of(int number) => number switch
    {
        8 or 80 => new(number, 8, 1),
        16 or 61 or 160 => new(number, 16, 2),
        24 or 32 => new(number, number, number / 8),
        212 => new(number, 12, 3, 2),
        310 or 311 => new(number, 10, 4, 3),
        _ => null,
    };

    /// <summary>The whole codes in some bytes. In format 310, a group's second code needs its last byte.</summary>
    public long CodesIn(long bytes) => (bytes / GroupBytes * GroupCodes)
        + (Number == 310 ? bytes % GroupBytes / 2 : bytes % GroupBytes * GroupCodes / GroupBytes);

    /// <summary>Decodes from the start of a group.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, int[] codes, int count)
    {
        if (Number == 212)
        {
            Decode212(bytes, codes, count);
        }
        else if (GroupCodes == 3)
        {
            DecodeTriples(bytes, codes, count);
        }
        else
        {
            DecodeSingles(bytes, codes, count);
        }
    }

    // Three bytes hold two 12-bit codes: the first's low byte, both high nibbles, the second's low byte.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Decode212(ReadOnlySpan<byte> bytes, int[] codes, int count)
    {
        Vector128<short> isFirst = Vector128.Create(-1, 0, -1, 0, -1, 0, -1, 0);
        for (int i = 0, at = 0; i < count; i += 8, at += 12)
        {
            Vector128<short> pairs = Vector128.Shuffle(
                Vector128.Create(bytes[at..]),
                Vector128.Create((byte)0, 1, 2, 1, 3, 4, 5, 4, 6, 7, 8, 7, 9, 10, 11, 10)).AsInt16();
            Vector128<short> seconds = (pairs >> 12 << 8) | (pairs & Vector128.Create((short)0xFF));
            Vector128<short> eight = Vector128.ConditionalSelect(isFirst, pairs << 4 >> 4, seconds);
            Vector128.WidenLower(eight).CopyTo(codes, i);
            Vector128.WidenUpper(eight).CopyTo(codes, i + 4);
        }
    }

    // 311 has three codes in a row. 310 has one in bits 1 to 10 of each half, and the third in the halves' top bits.
    private void DecodeTriples(ReadOnlySpan<byte> bytes, int[] codes, int count)
    {
        for (int i = 0, at = 0; i < count; i += 3, at += 4)
        {
            int word = BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);
            (codes[i], codes[i + 1], codes[i + 2]) = Number == 311
                ? (word << 22 >> 22, word << 12 >> 22, word << 2 >> 22)
                : (word << 21 >> 22, word << 5 >> 22, (word >> 27 << 5) | ((word >> 11) & 0x1F));
        }
    }

    private void DecodeSingles(ReadOnlySpan<byte> bytes, int[] codes, int count)
    {
        (int size, int shift, bool isBigEndian) = (GroupBytes, 32 - Bits, Number == 61);

        // Offset binary is two's complement with the top bit turned over.
        int flip = Number is 80 or 160 ? int.MinValue : 0;
        for (int i = 0; i < count; i++)
        {
            int word = BinaryPrimitives.ReadInt32LittleEndian(bytes[(i * size)..]);
            codes[i] = ((isBigEndian ? BinaryPrimitives.ReverseEndianness(word) : word << shift) ^ flip) >> shift;
        }
    }
}
