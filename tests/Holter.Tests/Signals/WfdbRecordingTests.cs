using System.Text;
using Holter.Signals;
using Holter.Tests.Support;

namespace Holter.Tests.Signals;

[TestClass]
internal sealed class WfdbRecordingTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("mitdb")]
    [DataRow("svdb")]
    [DataRow("nstdb")]
    [DataRow("qtdb")]
    [DataRow("ludb")]
    [DataRow("cudb")]
    [DataRow("vfdb")]
    [DataRow("cpsc2021")]
    public void EveryRecordMatchesItsChecksums(string database)
    {
        string[] paths = Directory.GetFiles(TestData.Find(database), "*.hea");
        Assert.IsNotEmpty(paths);
        foreach (string path in paths)
        {
            IReadOnlyList<WfdbSignal> signals = WfdbHeader.Read(path).Signals;
            using Recording recording = Recordings.Open(path);
            float[][] leads = ReadAll(recording);
            foreach ((WfdbSignal signal, float[] lead) in signals.Zip(leads))
            {
                int invalid = signal.Format == 212 ? -2048 : -32768;
                long sum = 0;
                foreach (float value in lead)
                {
                    sum += float.IsNaN(value) ? invalid : (int)Math.Round(value * signal.Gain / 1000) + signal.Baseline;
                }

                Assert.AreEqual((short)signal.Checksum!, (short)sum, $"{path}, {signal.Description}");
            }
        }
    }

    [TestMethod]
    public void AMitRecordHasItsLeadsRateAndVoltages()
    {
        using Recording recording = Recordings.Open(TestData.Find("mitdb/101.hea")[..^4]);
        float[][] block = recording.NewBlock(1);
        recording.Read(0, 1, block);

        CollectionAssert.AreEqual(new[] { "MLII", "V1" }, recording.Leads.ToArray());
        Assert.AreEqual((360.0, 650000L), (recording.SampleRate, recording.Length));

        // The header gives first codes 955 and 992, zero 1024, and 200 codes a millivolt.
        Assert.AreEqual((-345f, -160f), (block[0][0], block[1][0]));
    }

    [TestMethod]
    [DataRow("", 550f)]
    [DataRow("0", 550f)]
    [DataRow("100 12 10", 1000f)]
    [DataRow("100(-90) 12 10", 2000f)]
    [DataRow("-2/uV", -55f)]
    [DataRow("1e5(10)/V", 1000f)]
    public void GainBaselineAndUnitsGiveMicrovolts(string fields, float expected)
    {
        using Recording recording = Open($"r 1 250 1\nr.dat 16 {fields}\n", Format16(110));

        Assert.AreEqual(expected, ReadAll(recording)[0][0]);
    }

    [TestMethod]
    public void SeveralFilesWithOffsetsAndNoStatedLengthAreRead()
    {
        File.WriteAllBytes(_folder["b.dat"], [9, 9, 9, .. Format212([2047, -2048, -2047])]);
        using Recording recording = Open(
            "# before\r\n\r\nr 3\t128.5/1000(3)\r\nr.dat 16+4 1/uV 16 0 0 0 0 lead one\r\n # between\r\n"
                + "r.dat 16x1:0+4 1/uV\r\nb.dat 212+3 1/uV\r\n",
            Format16(9, 9, 1, -2048, -32768, 32767, 3, -32767, 4, 4));
        float[][] leads = ReadAll(recording);

        Assert.AreEqual(128.5, recording.SampleRate);
        CollectionAssert.AreEqual(new[] { "lead one", "ECG2", "ECG3" }, recording.Leads.ToArray());
        CollectionAssert.AreEqual(new[] { 1, float.NaN, 3 }, leads[0]);
        CollectionAssert.AreEqual(new[] { -2048f, 32767, -32767 }, leads[1]);
        CollectionAssert.AreEqual(new[] { 2047, float.NaN, -2047 }, leads[2]);
    }

    [TestMethod]
    [DataRow(212, 1)]
    [DataRow(212, 2)]
    [DataRow(212, 3)]
    [DataRow(16, 3)]
    public void AnyRangeReadsAsWritten(int format, int leads)
    {
        const int Length = 10_001;
        var random = new Random(leads);
        int[] codes = [.. Enumerable.Range(0, Length * leads).Select(_ => random.Next(-2047, 2048))];
        using Recording recording = Open(
            $"r {leads} 250 {Length}\n" + string.Concat(Enumerable.Repeat($"r.dat {format} 1/uV\n", leads)),
            format == 212 ? Format212(codes) : Format16(codes));
        float[][] block = recording.NewBlock(Length);

        foreach ((int start, int count) in new[] { (10_000, 1), (0, Length), (1, 9000), (4095, 3), (7, 0), (2, 1) })
        {
            recording.Read(start, count, block);
            for (int lead = 0; lead < leads; lead++)
            {
                float[] expected = [.. Enumerable.Range(start, count).Select(frame => codes[(frame * leads) + lead])];
                CollectionAssert.AreEqual(expected, block[lead][..count]);
            }
        }

        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => recording.Read(Length - 1, 2, block));
    }

    [TestMethod]
    [DataRow("r 1 250 4\nr.dat 81", "r.hea", "format 81")]
    [DataRow("r 1 250 4\nr.dat 516", "r.hea", "FLAC")]
    [DataRow("r/2 1 250 4\na 2\nb 2", "a.hea", "no such file")]
    [DataRow("r 1 250 4\nr.dat 16 10/mmHg 16 0 0 0 0 II", "r.hea", "mmHg")]
    [DataRow("r 1 250 4\nr.dat 16 10/mmHg 16 0 0 0 0 ABP", "r.hea", "--leads, by label or number, from: 1 ABP")]
    [DataRow("r 2000000000 250 4", "r.hea", "the limit is 1024")]
    [DataRow("r 1 1e9 4\nr.dat 16", "r.hea", "outside the limits")]
    [DataRow("r 1 250 1\nr.dat 16x999999999", "r.hea", "limit")]
    [DataRow("r 1 250 900000000000\nr.dat 16", "r.dat", "cut short")]
    [DataRow("r 0 250 0", "r.hea", "no signals")]
    [DataRow("# only a comment", "r.hea", "no record line")]
    [DataRow("\0\u0001 garbage", "r.hea", "not a valid WFDB header")]
    [DataRow("r 1 0 4\nr.dat 16", "r.hea", "sample rate")]
    [DataRow("r 1 NaN 4\nr.dat 16", "r.hea", "sample rate")]
    [DataRow("r 1 250 -4\nr.dat 16", "r.hea", "length")]
    [DataRow("r 2 250 2\nr.dat 16", "r.hea", "announces 2 signals but describes 1")]
    [DataRow("r 1 250 4\n#\nr.dat 16 200(99999999999)", "r.hea", "line 3")]
    [DataRow("r 2 250 2\nr.dat 16\nr.dat 212", "r.hea", "one format")]
    [DataRow("r 3 250 1\nr.dat 16\nb.dat 16\nr.dat 16", "r.hea", "adjacent")]
    [DataRow("r 1 250 4\nother.dat 16", "other.dat", "no such file")]
    [DataRow("r 1 2 10\nr.dat 16", "r.dat", "4 of the 10 samples that the header states (2 s of 5 s)")]
    [DataRow("r 1 250 4\nr.dat 16+2", "r.dat", "3 of the 4")]
    [DataRow("r 1 250\nr.dat 16+100", "r.dat", "no samples")]
    public void ABadRecordIsRefusedWithFileAndCause(string header, string file, string cause)
    {
        var error = Assert.ThrowsExactly<InputException>(() => Open(header, Format16(1, 2, 3, 4)));

        Assert.StartsWith(_folder[file], error.Message);
        Assert.Contains(cause, error.Message);
    }

    [TestMethod]
    [DataRow("absent", "absent.hea: there is no such file")]
    [DataRow("", "this is a folder")]
    [DataRow("r.edf", "r.edf: this is not a valid EDF")]
    public void AnInputThatIsNoHeaderIsRefused(string name, string expected)
    {
        File.WriteAllText(_folder["r.edf"], "0");

        Assert.Contains(expected, Assert.ThrowsExactly<InputException>(() => Recordings.Open(_folder[name])).Message);
    }

    [TestMethod]
    [DataRow("mitdb/208.hea", "208")]
    [DataRow("mitdb/208", "208")]
    [DataRow("night.2", "night.2")]
    public void ANameHasNoFolderOrEnding(string input, string name) => Assert.AreEqual(name, Recordings.NameOf(input));

    private static float[][] ReadAll(Recording recording)
    {
        float[][] leads = recording.NewBlock((int)recording.Length);
        recording.Read(0, (int)recording.Length, leads);
        return leads;
    }

    private static byte[] Format16(params int[] codes) =>
        [.. codes.SelectMany(code => new[] { (byte)code, (byte)(code >> 8) })];

    private static byte[] Format212(int[] codes) =>
    [
        .. codes.Chunk(2).SelectMany(pair => pair is [int a, int b]
            ? new[] { (byte)a, (byte)(((a >> 8) & 0x0F) | ((b >> 4) & 0xF0)), (byte)b }
            : [(byte)pair[0], (byte)((pair[0] >> 8) & 0x0F)]),
    ];

    private FileRecording Open(string header, byte[] signal)
    {
        File.WriteAllBytes(_folder["r.hea"], Encoding.UTF8.GetBytes(header));
        File.WriteAllBytes(_folder["r.dat"], signal);
        return Recordings.Open(_folder["r"]);
    }
}
