using System.Globalization;
using Holter.Analysis.Scoring;
using Holter.Signals;

namespace Holter.Tests.Scoring;

/// <summary>Runs are written as one symbol a second, and episodes as a label and its second.</summary>
[TestClass]
internal sealed class RunAndEpisodeTests
{
    private const int Rate = 100;

    // The counts are TPs, FN, TPp and FP, for couplets, short runs and long runs.
    [TestMethod]
    [DataRow("NVNVVN", "NVNVVN", "1010 0000 0000")]
    [DataRow("NVVN", "NVNN", "0100 0000 0000")]
    [DataRow("NVVNN", "NVVVN", "1000 0001 0000")]
    [DataRow("NVVVVVN", "NVVNVVN", "0020 0100 0000")]
    [DataRow("NVVVVVVN", "NVVVVVNN", "0000 0010 0100")]
    [DataRow("NVFVFVFV", "NVVVVVVV", "0000 0000 1010")]
    [DataRow("NVV~VVN", "NVV VVN", "2000 0001 0000")]
    [DataRow("N[    ]N", "N  VV  N", "0010 0000 0100")]
    [DataRow("N[    ]N", "N  []  N", "0000 0000 1010")]
    public void ARunOfVNeedsOneAsLongInItsWindow(string reference, string test, string expected) =>
        Assert.AreEqual(expected, Runs(BeatClass.V, reference, test));

    [TestMethod]
    [DataRow("NSSVSSSN", "NSSNSSNN", "1020 0100 0000")]
    [DataRow("N{NNN}N", "N NNN N", "0000 0000 0100")]
    [DataRow("N{NNNNNN}N", "N SSSSSS N", "0000 0000 1010")]
    public void AtrialFibrillationIsALongRunOfS(string reference, string test, string expected) =>
        Assert.AreEqual(expected, Runs(BeatClass.S, reference, test));

    [TestMethod]
    public void OnlyFibrillationCarriesOverFromTheLearningPeriod()
    {
        Assert.AreEqual("0100 0000 0000", Runs(BeatClass.V, "VVVVVVN", "NNNNNNN", fromSeconds: 5));
        Assert.AreEqual("0000 0000 0100", Runs(BeatClass.V, "N[   ]N", "NNNNNNN", fromSeconds: 5));
    }

    // The counts are TPs, FN, TPp and FP, for episodes and then for seconds. The record is 100 s long.
    [TestMethod]
    [DataRow("AFIB:10 N:30", "AFIB:29 N:40", 0, "1 0 1 0, 1 19 1 10")]
    [DataRow("AFIB:10 N:30", "AFIB:30 N:40", 0, "0 1 0 1, 0 20 0 10")]
    [DataRow("AFIB:10 AFIB:20 N:50", "AFIB:10 N:20 AFIB:30 B:40", 0, "1 0 2 0, 20 20 20 0")]
    [DataRow("AFIB:0", "AFIB:5 N:10 AFIB:90", 20, "1 0 1 0, 10 70 10 0")]
    [DataRow("AFL:10 N:30", "AFIB:10 N:30", 0, "0 0 0 1, 0 0 0 20")]
    [DataRow("AFIB:10 N:30", "AFL:10 N:30", 0, "0 1 0 0, 0 20 0 0")]
    public void AnyOverlapMatchesAnEpisodeOfAf(string reference, string test, int fromSeconds, string expected) =>
        Assert.AreEqual(
            expected, Text(EpisodeComparison.Af(Rhythms(reference), Rhythms(test), Rate, fromSeconds, 100 * Rate)));

    [TestMethod]
    [DataRow("AFIB:12 N:28", "0 1 0 0, 0 10 0 0")]
    [DataRow("AFIB:5 N:28", "0 1 0 1, 0 10 0 5")]
    [DataRow("AFIB:20 N:45", "1 0 1 0, 10 0 10 5")]
    public void TheReferencesFlutterCanBeLeftOut(string test, string expected) => Assert.AreEqual(
        expected,
        Text(EpisodeComparison.AfOutsideFlutter(Rhythms("AFL:10 AFIB:30 N:40"), Rhythms(test), Rate, 0, 100 * Rate)));

    [TestMethod]
    public void WithNoLengthAnOpenEpisodeLastsToTheLastAnnotation() => Assert.AreEqual(
        "1 0 1 0, 30 10 30 0", Text(EpisodeComparison.Af(Rhythms("AFIB:10"), Rhythms("AFIB:20 N:50"), Rate, 0, 0)));

    [TestMethod]
    public void VentricularFibrillationIsKnownOnlyByItsBrackets() => Assert.AreEqual(
        "1 0 1 0, 2 3 2 0",
        Text(EpisodeComparison.Vf(Marks("N[    ]N"), [.. Marks("N [ ]"), .. Rhythms("VFL:20")], Rate, 0, 100 * Rate)));

    private static string Text(EpisodeScore score) => $"{Text(score.Episodes, " ")}, {Text(score.Duration, " ")}";

    private static string Text(Agreement counts, string separator) =>
        string.Join(separator, counts.TpReference, counts.Fn, counts.TpTest, counts.Fp);

    private static string Runs(BeatClass kind, string reference, string test, double fromSeconds = 0)
    {
        RunScore score = RunComparison.Compare(kind, Marks(reference), Marks(test), Rate, fromSeconds, 100 * Rate);
        return $"{Text(score.Couplets, "")} {Text(score.ShortRuns, "")} {Text(score.LongRuns, "")}";
    }

    private static IEnumerable<Annotation> Rhythms(string text) => text.Split(' ').Select(word => word.Split(':'))
        .Select(parts => new Annotation(
            Rate * int.Parse(parts[1], CultureInfo.InvariantCulture), AnnotationCode.Rhythm, Text: "(" + parts[0]));

    private static IEnumerable<Annotation> Marks(string text) =>
        text.Select((symbol, i) => Mark(symbol) with { Sample = Rate * (i + 1) });

    private static Annotation Mark(char symbol) => symbol switch
    {
        'N' => new Annotation(0, AnnotationCode.Normal),
        'S' => new(0, AnnotationCode.AtrialPremature),
        'V' => new(0, AnnotationCode.Pvc),
        'F' => new(0, AnnotationCode.Fusion),
        '[' => new(0, AnnotationCode.VfOnset),
        ']' => new(0, AnnotationCode.VfEnd),
        '{' => new(0, AnnotationCode.Rhythm, Text: "(AFIB"),
        '}' => new(0, AnnotationCode.Rhythm, Text: "(N"),
        '~' => new(0, AnnotationCode.Noise, SubType: -1),
        _ => new(0, AnnotationCode.Note),
    };
}
