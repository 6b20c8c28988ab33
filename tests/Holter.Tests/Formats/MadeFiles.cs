using System.Buffers.Binary;
using System.Text;

namespace Holter.Tests.Formats;

/// <summary>Small files laid out from the formats' descriptions, with none of the product's code.</summary>
internal static class MadeFiles
{
    /// <summary>The samples in each EDF record of a second, and in each second of the other files.</summary>
    public const int Rate = 100;

    /// <summary>What every file's ECG has at an index, in steps of 5 µV.</summary>
    public static short Code(int index) => (short)((index * 37 % 401) - 200);

    public static float[] Microvolts(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(i => 5f * Code(i))];

    /// <summary>A pressure, an ECG in mV, a dummy with no range, and annotations.</summary>
    /// <param name="onsets">Of each record.</param>
    public static byte[] Edf(string kind, string count, params double[] onsets)
    {
        static string Each(int width, params string[] fields) =>
            string.Concat(fields.Select(one => one.PadRight(width)));
        List<byte> bytes = [.. Encoding.ASCII.GetBytes(
            Each(8, "0") + Each(80, "P-17 F 02-MAY-1951 Ann_Example", "Startdate 14-MAR-2024 X X X")
            + Each(8, "14.03.24", "10.30.00", "1280") + Each(44, kind) + Each(8, count, "1") + Each(4, "4")
            + Each(16, "ABP", "ECG II", "ECG dummy", "EDF Annotations") + Each(80, "", "", "", "")
            + Each(8, "mmHg", "mV", "", "") + Each(8, "0", "-10", "0", "-1") + Each(8, "300", "10", "0", "1")
            + Each(8, "0", "-2000", "0", "-32768") + Each(8, "3000", "2000", "0", "32767") + Each(80, "", "", "", "")
            + Each(8, "10", $"{Rate}", "1", "30") + Each(32, "", "", "", ""))];
        foreach ((int record, double onset) in onsets.Index())
        {
            bytes.AddRange([.. new byte[20], .. Codes(record * Rate, Rate), 0, 0]);
            bytes.AddRange(
                Encoding.ASCII.GetBytes($"+{onset}\x14\x14\0+{onset + 0.5}\u00150.25\x14note\x14".PadRight(60, '\0')));
        }

        return [.. bytes];
    }

    /// <summary>Lead II alone, or the same header before annotations.</summary>
    public static byte[] Ishne(string magic, int statedSamples, byte[] body)
    {
        byte[] header = new byte[522];
        Encoding.ASCII.GetBytes(magic).CopyTo(header, 0);
        "Ann"u8.CopyTo(header.AsSpan(28));
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(14), statedSamples);
        foreach ((int at, int value) in new[] { (22, 522), (156, 1), (158, 6), (206, 5000), (272, Rate) })
        {
            BinaryPrimitives.WriteInt16LittleEndian(header.AsSpan(at), (short)value);
        }

        return [.. header, .. body];
    }

    public static byte[] Codes(int first, int count) =>
        [.. Enumerable.Range(first, count).SelectMany(i => new[] { (byte)Code(i), (byte)(Code(i) >> 8) })];
}
