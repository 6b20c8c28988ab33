using System.Text;
using Holter.Signals;
using Holter.Tests.Support;
using static Holter.Tests.Formats.MadeFiles;

namespace Holter.Tests.Formats;

/// <summary>What real files have that the public samples lack.</summary>
[TestClass]
internal sealed class OddFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("3", false)]
    [DataRow("-1", false)]
    [DataRow("99999999", true)]
    public void AnEdfIsReadAsFarAsItGoesWithoutItsDummy(string count, bool isDamaged)
    {
        using FileRecording read = Open("r.edf", Edf("EDF+C", count, 0, 1, 2));

        Samples.AreEqual([Microvolts(0, 300)], read.All(), 1e-3);
        Assert.AreEqual("ECG II at 100 Hz; left out: ABP, ECG dummy", read.Choice);
        Assert.AreEqual(isDamaged, read.Source.Damage.Count > 0);
        Assert.AreEqual(new Person("Ann Example", "P-17", new(1951, 5, 2), "F"), read.Source.Person);
        Assert.AreEqual(new StartTime(new(10, 30, 0), new(2024, 3, 14)), read.Source.Start);
    }

    [TestMethod]
    [DataRow(256)]
    [DataRow(0)]
    public void AnEdfHeadersStatedLengthCountsOnlyIfItIsSo(int padding)
    {
        byte[] bytes = Edf("EDF+C", "3", 0, 1, 2);
        "1536"u8.CopyTo(bytes.AsSpan(184));

        using FileRecording read = Open("r.edf", [.. bytes[..1280], .. new byte[padding], .. bytes[1280..]]);

        Samples.AreEqual([Microvolts(0, 300)], read.All(), 1e-3);
    }

    [TestMethod]
    public void ADiscontinuousEdfKeepsItsGapAndItsEventsTheirTimes()
    {
        using FileRecording read = Open("no ending", Edf("EDF+D", "3", 0.25, 1.25, 4.75));

        Samples.AreEqual([[.. Microvolts(0, 200), .. Gap(250), .. Microvolts(200, 100)]], read.All(), 1e-3);
        CollectionAssert.AreEqual(
            new[] { (50L, 25L), (150, 25), (500, 25) },
            read.Source.ReadAnnotations(Rate).ConvertAll(mark => (mark.Sample, mark.Duration)));
    }

    [TestMethod]
    [DataRow(0.2, "before the one ahead of it ends")]
    [DataRow(3e6, "the limit is 30 days")]
    public void AnEdfWithAnImpossibleRecordIsRefused(double onset, string cause) => Assert.Contains(
        cause, Assert.ThrowsExactly<InputException>(() => Open("r.edf", Edf("EDF+D", "2", 0, onset))).Message);

    [TestMethod]
    public void IshneHasItsLeadAndBeatsAndSaysWhenItIsCutShort()
    {
        byte[] beats = [7, 0, 0, 0, (byte)'N', 0, 3, 0, (byte)'!', 0, 255, 255, (byte)'V', 0, 5, 0];
        File.WriteAllBytes(_folder["r.ann"], Ishne("ANN  1.0", 0, beats));

        using FileRecording read = Open("r.ecg", Ishne("ISHNE1.0", 500, Codes(0, 300)));

        Samples.AreEqual([Microvolts(0, 300)], read.All(), 1e-3);
        Assert.AreEqual(("II at 100 Hz", "Ann"), (read.Choice, read.Source.Person.Name));
        Assert.Contains("cut short", read.Source.Damage.Single());
        CollectionAssert.AreEqual(
            new Annotation[] { new(10, AnnotationCode.Normal), new(65550, AnnotationCode.Pvc) },
            read.Source.ReadAnnotations(Rate));
    }

    [TestMethod]
    public void SegmentsOfAChangingLayoutKeepTheirGapsAndGains()
    {
        File.WriteAllBytes(_folder["s.dat"], Codes(0, 100));
        File.WriteAllText(_folder["all.hea"], "all 2 100 0\n~ 0 200/mV 16 0 0 0 0 II\n~ 0 200/mV 16 0 0 0 0 V\n");
        File.WriteAllText(_folder["a.hea"], "a 1 100 100\ns.dat 16 200/mV 16 0 0 0 0 II\n");
        File.WriteAllText(_folder["b.hea"], "b 1 100 100\ns.dat 16 100/mV 16 0 0 0 0 V\n");

        using FileRecording read = Open("r.hea", "r/4 2 100 250\nall 0\na 100\n~ 50\nb 100\n"u8.ToArray());

        Samples.AreEqual(
            [[.. Microvolts(0, 100), .. Gap(150)], [.. Gap(150), .. Microvolts(0, 100).Select(value => 2 * value)]],
            read.All(),
            0);
    }

    [TestMethod]
    [DataRow("D3,V4,Resp", "D3,V4")]
    [DataRow("A-S,E-S,A-I", "A-S,E-S,A-I")]
    [DataRow("D1,D2,D10,EKG", "EKG")]
    [DataRow("Fp1,C3-A2,ECG II,ECG rate,PLETH", "ECG II")]
    public void LabelsTellTheEcgFromTheRest(string labels, string taken)
    {
        File.WriteAllBytes(_folder["r.dat"], Codes(0, 100));
        string[] lines = [.. labels.Split(',').Select(label => $"r.dat 16 200 16 0 0 0 0 {label}\n")];

        using FileRecording read = Open("r.hea", Encoding.ASCII.GetBytes($"r {lines.Length}\n{string.Concat(lines)}"));

        Assert.AreEqual(taken, string.Join(',', read.Leads));
    }

    [TestMethod]
    [DataRow("10:30:00.5 14/03/2024", "10:30:00.5000000 2024-03-14")]
    [DataRow("14-Mar-2024 10:30:00", "10:30:00 2024-03-14")]
    [DataRow("8:4:0", "08:04:00 ")]
    [DataRow("0:0:0 0/0/0", "00:00:00 ")]
    [DataRow("25:61:00 31/02/2024", " ")]
    public void AnOddDateCostsOnlyTheDate(string fields, string expected)
    {
        File.WriteAllBytes(_folder["r.dat"], Codes(0, 100));

        using FileRecording read = Open("r.hea", Encoding.ASCII.GetBytes($"r 1 100 100 {fields}\nr.dat 16 0\n"));

        Samples.AreEqual([Microvolts(0, 100)], read.All(), 0);
        Assert.AreEqual(expected, $"{read.Source.Start?.Time} {read.Source.Start?.Date:yyyy-MM-dd}");
    }

    [TestMethod]
    [DataRow("PK\x03\x04", "Save the sheet as CSV")]
    [DataRow("%PDF-1.7", "a PDF")]
    [DataRow("", "empty")]
    [DataRow("\0\0\0\x01\x02\x03", "not a format")]
    [DataRow("Dear colleague,", "no rows of numbers")]
    public void AnotherKindOfFileIsNamed(string content, string words) => Assert.Contains(
        words, Assert.ThrowsExactly<InputException>(() => Open("r.csv", Encoding.ASCII.GetBytes(content))).Message);

    [TestMethod]
    public void ABatchGoesOnPastBadFilesAndKeepsTwoOfOneName()
    {
        CsvWriter.WriteSignal(_folder["a.csv"], Samples.Ecg(20), ["Отведение ЭКГ грудное первое", "V1"]);
        File.WriteAllBytes(_folder["a.edf"], Edf("EDF+C", "9", 0, 1, 2));
        File.WriteAllBytes(_folder["bad.edf"], [1, 2, 3]);
        File.WriteAllText(_folder["slow.csv"], "s,II (mV)\n0,1\n0.02,2\n0.04,1\n");
        string[] inputs = [_folder["bad.edf"], _folder["a.csv"], _folder["slow.csv"], _folder["a.edf"]];
        (string, string)[] commands = [("analyze", "hol"), ("simulate", "dev"), ("measure", "wave")];
        foreach ((string command, string ending) in commands)
        {
            HolterRun run = HolterRun.Of([command, .. inputs, "--out", _folder["out"]]);

            Assert.AreEqual(1, run.Status);
            Assert.Contains("bad.edf: this is not a valid EDF", run.Error);
            Assert.Contains("slow.csv: it has 50 samples a second, and the analysis takes 100", run.Error);
            Assert.Contains("a.edf: the file is cut short", run.Error);
            Assert.AreEqual(AnnotationFile.RateNote(250), AnnotationFile.Read(_folder[$"out/a.{ending}"])[0]);
            Assert.AreEqual(AnnotationFile.RateNote(100), AnnotationFile.Read(_folder[$"out/a-2.{ending}"])[0]);
            Assert.AreEqual(3, HolterRun.Of(command, inputs[3], "--out", _folder["out"]).Status);
        }

        Assert.Contains("\"clock\":\"2024-03-14T10:30:00\"", File.ReadAllText(_folder["out/a.hol.json"]));
    }

    [TestMethod]
    [DataRow("--rate", "fast")]
    [DataRow("--rate", "0")]
    [DataRow("--units", "mmHg")]
    public void ABadReadingOptionIsWrongUsage(string option, string value)
    {
        HolterRun run = HolterRun.Of("analyze", "a.csv", "--out", _folder.Path, option, value);

        Assert.AreEqual(2, run.Status);
        Assert.Contains($"{option} takes", run.Error);
    }

    private static IEnumerable<float> Gap(int count) => Enumerable.Repeat(float.NaN, count);

    private FileRecording Open(string name, byte[] bytes)
    {
        File.WriteAllBytes(_folder[name], bytes);
        return Recordings.Open(_folder[name]);
    }
}
