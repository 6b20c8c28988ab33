using System.Text.Json.Nodes;
using System.Xml.Linq;
using Holter.Analysis.Scoring;
using Holter.Signals;
using Holter.Tests.Support;
using static Holter.Signals.AnnotationCode;

namespace Holter.Tests.Measuring;

[TestClass]
internal sealed class MeasureCommandTests
{
    [TestMethod]
    public void A_resting_ECG_is_marked_drawn_and_scored()
    {
        using var folder = new TempFolder();

        HolterRun run = HolterRun.Of("measure", TestData.Find("ludb/1.hea"), "--out", folder.Path, "--plot");
        HolterRun scored =
            HolterRun.Of("evaluate", TestData.Find("ludb"), folder.Path, "--annotator", "wave", "--json");

        Assert.AreEqual((0, 0), (run.Status, scored.Status), run.Error + scored.Error);
        Assert.HasCount(12, AnnotationFile.Read(folder["1.wave"]).DistinctBy(mark => mark.Channel));
        Assert.AreEqual(100, (double)JsonNode.Parse(scored.Output)!["gross"]!["qrs"]!["se"]!);
        XElement sheet = XElement.Load(folder["1.wave.svg"]);
        Assert.AreEqual("297mm", (string?)sheet.Attribute("width"));
        CollectionAssert.IsSubsetOf(
            StandardLeads.Names.Append("25 mm/s, 10 mm/mV").ToArray(), sheet.Elements().Select(e => e.Value).ToArray());
    }

    [TestMethod]
    public void A_stretch_of_a_long_record_keeps_the_records_times()
    {
        using var folder = new TempFolder();
        string record = TestData.Find("mitdb/101.hea");

        HolterRun.Of("measure", record, "--out", folder.Path, "--from", "10:00", "--seconds", "20");

        long[] found = [.. WaveAnnotations.Waves(AnnotationFile.Read(folder["101.wave"]).Where(m => m.Channel == 0))
            .Where(wave => wave.Kind == WaveKind.Qrs).Select(wave => wave.Peak)];
        long[] truth = [.. AnnotationFile.Read(TestData.Find("mitdb/101.atr"))
            .Where(beat => beat is { Code: Normal, Sample: >= 600 * 360 and < 620 * 360 }).Select(beat => beat.Sample)];
        Assert.HasCount(truth.Length, found);
        Assert.IsLessThan(4, truth.Zip(found, (a, b) => Math.Abs(a - b)).Max());
    }

    [TestMethod]
    [DataRow("--from", "0:11", 1, "it ends at 0:10")]
    [DataRow("--from", "soon", 2, "is not a time")]
    [DataRow("--seconds", "soon", 2, "is not a time")]
    [DataRow("--seconds", "0", 2, "1 to 3600")]
    [DataRow("--seconds", "2:00:00", 2, "1 to 3600")]
    [DataRow("--method", "guess", 2, "spatial-velocity")]
    public void A_wrong_option_is_named(string option, string value, int status, string words)
    {
        using var folder = new TempFolder();

        HolterRun run = HolterRun.Of("measure", TestData.Find("ludb/1.hea"), "--out", folder.Path, option, value);

        Assert.AreEqual(status, run.Status);
        Assert.Contains(words, run.Error);
        Assert.IsEmpty(Directory.GetFiles(folder.Path));
    }

    [TestMethod]
    [DataRow(false, 1)]
    [DataRow(true, 0)]
    public void Waves_are_matched_within_150_ms_and_false_only_among_marked_beats(bool isShared, int falseBeats)
    {
        static IEnumerable<Annotation> Wave(AnnotationCode code, int peak, int onset = -20, int end = 20) =>
            [new(peak + onset, WaveOnset), new(peak, code), new(peak + end, WaveEnd)];
        List<MarkedWave> reference = WaveAnnotations.Waves(
        [
            .. Wave(Normal, 1000), .. Wave(TWave, 1300), .. Wave(Normal, 3000), .. Wave(TWave, 3300),
            .. Wave(Pvc, 4000),
        ]);
        Annotation[] test =
        [
            .. Wave(PWave, 850), .. Wave(Normal, 1000, onset: -30), .. Wave(TWave, 1451), .. Wave(Normal, 2000),
            .. Wave(PWave, 2850), .. Wave(Normal, 3000, onset: -40), .. Wave(TWave, 3450), .. Wave(Normal, 5000),
        ];

        WaveScore score = WaveScore.Of(new WaveReference([reference], isShared), test, 1000);

        Assert.AreEqual(new BeatCounts(0, 0, 1), score.P.Waves);
        Assert.AreEqual(new BeatCounts(2, 1, falseBeats), score.Qrs.Waves);
        Assert.AreEqual(new BeatCounts(1, 1, 1), score.T.Waves);
        Assert.AreEqual(-15, score.Qrs.Onset.MeanMs);
        Assert.AreEqual(Math.Sqrt(50), score.Qrs.Onset.DeviationMs!.Value, 1e-9);
    }
}
