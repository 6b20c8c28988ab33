using Holter.Analysis;
using Holter.Analysis.Detection;
using Holter.Analysis.Detection.Published;
using Holter.Analysis.Reading;
using Holter.Analysis.Scoring;
using Holter.Signals;
using Holter.Simulator.Synthetic;
using Holter.Tests.Support;

namespace Holter.Tests.Detection;

[TestClass]
internal sealed class PublishedDetectorTests
{
    private const double Seconds = 70;

    private static readonly SyntheticHeart Heart = new(3, [new(HeartRhythm.Sinus, Seconds)], sampleRate: 360);

    // Leads II and V5.
    private static readonly EditedRecording Pair = new(Heart, Seconds, [1, 10], (_, _, microvolts) => microvolts);

    public static IEnumerable<DetectorKind> Kinds => Enum.GetValues<DetectorKind>();

    public static IEnumerable<(DetectorKind, FusionKind)> Methods =>
        Kinds.SelectMany(kind => Enum.GetValues<FusionKind>().Select(fusion => (kind, fusion)));

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void EveryBeatIsFoundOnOneLeadAndOnTwelve(DetectorKind kind)
    {
        AssertBeats(Detect(kind, Heart));
        AssertBeats(Detect(kind, new EditedRecording(Pair, Seconds, [0], (_, _, microvolts) => microvolts)));
    }

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void GainPolarityAndOffsetDoNotMatter(DetectorKind kind)
    {
        AssertBeats(Detect(kind, Edit((_, _, microvolts) => 300_000 - (microvolts / 3))));
        AssertBeats(Detect(kind, Edit((_, _, microvolts) => microvolts * 5)));
    }

    [TestMethod]
    [DynamicData(nameof(Methods))]
    public void AMissingOrFlatLeadHasNoVote(DetectorKind kind, FusionKind fusion)
    {
        Detections found = Detect(kind, fusion: fusion, recording: Edit((lead, seconds, microvolts) =>
            lead == 0 && seconds is > 10 and < 25 ? double.NaN
            : lead == 1 && seconds > 40 ? 0
            : microvolts));

        AssertBeats(found, new(9.8, 10.2), new(24.8, 25.2), new(39.8, 40.2));
        Assert.IsEmpty(found.Unreadable);
    }

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void AJumpAcrossAGapHidesNoBeats(DetectorKind kind) => AssertBeats(
        Detect(kind, Edit((_, seconds, microvolts) =>
            seconds < 20 ? microvolts : seconds < 30 ? double.NaN : microvolts + 200_000)),
        new Period(19.8, 30.4));

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void FlatLeadsAreUnreadableButAGapIsNot(DetectorKind kind)
    {
        Detections found = Detect(kind, Edit((_, seconds, microvolts) =>
            seconds is > 10 and < 20 ? 700 : seconds is > 40 and < 50 ? double.NaN : microvolts));

        Period flat = found.Unreadable.Single();
        Assert.AreEqual(10, flat.Start, 0.1);
        Assert.AreEqual(20, flat.End, 0.1);
        Assert.IsEmpty(found.Beats.Where(beat => flat.Contains(beat.Seconds) || beat.Seconds is > 40 and < 50));
    }

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void AsystoleHasNoBeatsAndIsReadable(DetectorKind kind)
    {
        var random = new Random(1);

        Detections found = Detect(kind, Edit((_, _, _) => 25 * random.NextDouble()));

        Assert.IsEmpty(found.Beats);
        Assert.IsEmpty(found.Unreadable);
    }

    [TestMethod]
    [DynamicData(nameof(Methods))]
    public void BeatsInBrokenNoiseAreInOrderAndInsideTheSignal(DetectorKind kind, FusionKind fusion)
    {
        var random = new Random(2);
        foreach (double length in new[] { 0.003, 0.1, 1, 20 })
        {
            Detections found = Detect(kind, fusion: fusion, recording: new EditedRecording(
                Pair, length, [0, 1, 0], (_, _, _) => random.Next(50) == 0 ? double.NaN : random.Next(5000)));

            double[] times = [-0.001, .. found.Beats.Select(beat => beat.Seconds), length];
            Assert.IsTrue(times.Zip(times[1..]).All(pair => pair.First < pair.Second));
        }
    }

    [TestMethod]
    public void AFaintBeatIsFoundOnlyBySearchingBack()
    {
        // A triangle each second, of which one is faint. A beat just after that leaves no long interval to search.
        const int Faint = 15 * Stretch.Rate;
        static bool IsFound(int microvolts, params int[] extraPeaks)
        {
            float[] lead = new float[29 * Stretch.Rate];
            foreach (int peak in Enumerable.Range(1, 28).Select(second => second * Stretch.Rate).Concat(extraPeaks))
            {
                for (int i = -8; i <= 8; i++)
                {
                    lead[peak + i] = (1 - (Math.Abs(i) / 8f)) * (peak == Faint ? microvolts : 1000);
                }
            }

            return WaveletDetector.Find(lead).Contains(Faint);
        }

        int faintest = Enumerable.Range(1, 100).Select(tens => 10 * tens).First(height => IsFound(height));
        Assert.IsFalse(IsFound(faintest + 30, Faint + 100));
        Assert.IsTrue(IsFound(faintest * 3 / 2, Faint + 100));
    }

    [TestMethod]
    public void TheWaveletThresholdsFollowAFallInGain() => AssertBeats(
        Detect(DetectorKind.Wavelet, Edit((_, seconds, microvolts) => seconds < 20 ? 10 * microvolts : microvolts)),
        new Period(19.5, 30));

    [TestMethod]
    public void OneTallBeatHidesItsNeighboursOnlyFromThePrintedThreshold()
    {
        double tall = Heart.Beats.First(beat => beat.Seconds > 19).Seconds;
        Stretch stretch = Read(Edit((_, seconds, microvolts) =>
            microvolts * (1 + (2 * Math.Exp(-Math.Pow((seconds - tall) / 0.1, 2))))));

        AssertBeats(new SpatialVelocityDetector().Detect(stretch));
        Assert.ContainsSingle(new SpatialVelocityDetector { PrintedThreshold = true }.Detect(stretch).Beats
            .Where(beat => beat.Seconds is > 16 and < 24));
    }

    [TestMethod]
    [DataRow(DetectorKind.Wavelet, 99.0)]
    [DataRow(DetectorKind.PanTompkins, 99.0)]
    [DataRow(DetectorKind.SpatialVelocity, 96.0)]
    public void ARealRecordWithManyEctopicBeatsIsFollowed(DetectorKind kind, double leastPercent)
    {
        using Recording record = Recordings.Open(TestData.Find("mitdb/208.hea"));

        BeatCounts counts = BeatComparison.Compare(
            AnnotationFile.Read(TestData.Find("mitdb/208.atr")),
            Detect(kind, record).Beats.Select(beat =>
                new Annotation((long)(beat.Seconds * record.SampleRate), AnnotationCode.Normal)),
            record.SampleRate,
            BeatComparison.LearningSeconds,
            record.Length).Qrs;

        Assert.IsGreaterThan(leastPercent, Math.Min(counts.Se!.Value, counts.Ppv!.Value));
    }

    private static EditedRecording Edit(SampleEdit edit) => new(Pair, Seconds, [0, 1], edit);

    private static Stretch Read(Recording recording) =>
        new StretchReader(recording).Read(0, (int)StretchReader.LengthOf(recording));

    private static Detections Detect(DetectorKind kind, Recording recording, FusionKind fusion = FusionKind.Quality) =>
        PublishedDetectors.Create(kind, fusion).Detect(Read(recording));

    /// <summary>Away from the ends and the excused periods, the beats are the heart's, to within 60 ms.</summary>
    private static void AssertBeats(Detections found, params Period[] excused)
    {
        List<Period> judged = new[] { new Period(0.3, Seconds - 0.3) }.Without(excused);
        string Unmatched(IEnumerable<double> times, IEnumerable<double> others) => string.Join(' ', times
            .Where(time => judged.Covers(time) && others.Count(other => Math.Abs(other - time) < 0.06) != 1));

        double[] truth = [.. Heart.Beats.Select(beat => beat.Seconds)];
        double[] times = [.. found.Beats.Select(beat => beat.Seconds)];
        Assert.AreEqual("missed , extra ", $"missed {Unmatched(truth, times)}, extra {Unmatched(times, truth)}");
    }
}
