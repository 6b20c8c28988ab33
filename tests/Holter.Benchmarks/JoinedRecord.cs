using Holter.Signals;

namespace Holter.Benchmarks;

/// <summary>A long WFDB record of two leads at 360 Hz, made of the arrhythmia database's records, end to end.</summary>
internal static class JoinedRecord
{
    private const int Rate = 360;

    /// <summary>Format 212 packs the two leads' samples into three bytes.</summary>
    private const int FrameBytes = 3;

    public static void Write(string database, string folder, string name, int hours)
    {
        string[] records = [.. Directory.GetFiles(database, "*.dat").Order(StringComparer.Ordinal)];
        if (records.Length == 0)
        {
            throw new InputException(database, "it holds no records. Name the folder of mitdb.");
        }

        long frames = hours * 3600L * Rate;
        using FileStream joined = File.Create(Path.Combine(folder, $"{name}.dat"));
        for (int i = 0; joined.Length < frames * FrameBytes; i++)
        {
            joined.Write(File.ReadAllBytes(records[i % records.Length]));
        }

        joined.SetLength(frames * FrameBytes);
        string signal = $"{name}.dat 212 200 11 1024";
        File.WriteAllText(
            Path.Combine(folder, name + WfdbHeader.Extension),
            $"{name} 2 {Rate} {frames}\n{signal}\n{signal}\n");
    }
}
