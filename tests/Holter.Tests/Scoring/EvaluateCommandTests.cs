using System.CommandLine;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Holter.Cli;
using Holter.Signals;
using Holter.Tests.Support;
using static Holter.Signals.AnnotationCode;

namespace Holter.Tests.Scoring;

[TestClass]
internal sealed partial class EvaluateCommandTests : IDisposable
{
    private readonly TempFolder _reference = new();
    private readonly TempFolder _test = new();

    // Two records of ten seconds at 100 Hz, with a beat each second.
    public EvaluateCommandTests()
    {
        AddRecord("a", [Normal, Pvc, Pvc, Normal], [Normal, Pvc, Normal]);
        AddRecord("b", [Normal], [Normal, Pvc]);
    }

    public void Dispose()
    {
        _reference.Dispose();
        _test.Dispose();
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void TheCountsAreThoseOfBxbOnMitRecords(bool fromZero)
    {
        string[] reports = File.ReadAllText(TestData.Find("scoring/expected.txt"))
            .Split("### bxb -r ", StringSplitOptions.RemoveEmptyEntries);
        string[] args = [TestData.Find("mitdb"), TestData.Find("scoring"), "--annotator", "osea", "--json"];

        JsonNode json = JsonNode.Parse(Run(fromZero ? [.. args, "--from", "0"] : args).Output)!;

        string[] expected =
        [
            .. reports.Where(report => report.Contains("-f 0") == fromZero).Select(report =>
                $"{report.Split(' ')[0]} {string.Join(' ', Fraction().Matches(report).Select(match => match.Value))}"),
        ];
        string[] actual =
        [
            .. json["records"]!.AsArray().Select(record =>
                $"{record!["record"]} {Fractions(record["qrs"]!)} {Fractions(record["veb"]!)} "
                + Fractions(record["sveb"]!)),
        ];
        Assert.AreEqual(string.Join('\n', expected), string.Join('\n', actual));
    }

    [TestMethod]
    public void JsonWeighsBeatsInTheGrossAndRecordsInTheAverage()
    {
        JsonNode json = JsonNode.Parse(Evaluate("--from", "0", "--json").Output)!;

        Assert.AreEqual("""{"tp":4,"fn":1,"fp":1,"se":80,"ppv":80}""", json["gross"]!["qrs"]!.ToJsonString());
        Assert.AreEqual("""{"tp":0,"fn":0,"fp":0,"se":null,"ppv":null}""", json["gross"]!["sveb"]!.ToJsonString());
        Assert.AreEqual(
            """{"qrs":{"se":87.5,"ppv":75},"veb":{"se":50,"ppv":50},"sveb":{"se":null,"ppv":null}}""",
            json["average"]!.ToJsonString());
    }

    [TestMethod]
    public void TablesShowEachRecordAndTheTotals()
    {
        (string output, string error) = Evaluate("--from", "0");

        string words = string.Join(' ', output.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
        Assert.Contains("N S V F Q missed N 1 0 0 0 0 1 S 0 0 0 0 0 0 V 1 0 1 0 0 0", words);
        Assert.Contains("extra 0 0 1 0 0 2 of 2 reference records", words);
        Assert.Contains("a 3 1 0 75.00 100.00 1 1 0 50.00 100.00 0 0 0 - -", words);
        Assert.Contains(
            "Gross 4 1 1 80.00 80.00 1 1 1 50.00 50.00 0 0 0 - - Average 87.50 75.00 50.00 50.00 - -", words);
        Assert.IsEmpty(error);
    }

    [TestMethod]
    public void RunsAreGivenForEachRecordAndInAll()
    {
        JsonNode json = JsonNode.Parse(Evaluate("--from", "0", "--json").Output)!;

        const string Missed = """{"tpReference":0,"fn":1,"tpTest":0,"fp":0,"se":0,"ppv":null}""";
        Assert.AreEqual(Missed, json["records"]![0]!["vRuns"]!["couplet"]!.ToJsonString());
        Assert.AreEqual(Missed, json["gross"]!["vRuns"]!["couplet"]!.ToJsonString());
        Assert.AreEqual(0, (int)json["gross"]!["sRuns"]!["couplet"]!["fn"]!);
        Assert.MatchesRegex(@"V runs.*\nRecord +Couplet.*\na +0 +1 +0 +0 +0.00 +- ", Evaluate("--from", "0").Output);
    }

    [TestMethod]
    public void AfIsScoredOnlyInADatabaseThatMarksIt()
    {
        AnnotationFile.Write(_test["b.dev"], [new(600, Rhythm, Text: "(AFIB")]);
        Assert.DoesNotContain("episodes", Evaluate("--from", "0").Output);
        Assert.IsNull(JsonNode.Parse(Evaluate("--from", "0", "--json").Output)!["gross"]!["af"]);

        AnnotationFile.Write(_reference["unscored.atr"], [new(0, Rhythm, Text: "(AFIB")]);
        JsonNode gross = JsonNode.Parse(Evaluate("--from", "0", "--json").Output)!["gross"]!;
        Assert.AreEqual(4, (double)gross["af"]!["duration"]!["fp"]!);
        Assert.IsNull(gross["vf"]);
    }

    [TestMethod]
    public void AReferenceOfRhythmAloneScoresNoBeats()
    {
        File.Delete(_test["b.dev"]);
        AnnotationFile.Write(_reference["a.atr"], [new(200, Rhythm, Text: "(AFIB")]);
        AnnotationFile.Write(_test["a.dev"], [new(100, Normal), new(400, Rhythm, Text: "(AFIB")]);

        string output = Evaluate("--from", "0").Output;

        Assert.MatchesRegex(@"AF episodes.*\n.*\na +1 +0 +1 +0 +100.00 +100.00 +6 +2 +6 +0 +75.00 +100.00", output);
        Assert.DoesNotContain("QRS", output);
        Assert.DoesNotContain("runs", output);
        Assert.DoesNotContain("flutter", output);
    }

    [TestMethod]
    [DataRow("2.5", "from 2.5 s")]
    [DataRow("1:05", "from 65 s")]
    [DataRow("1:02:03", "from 3723 s")]
    public void TheStartIsHoursMinutesAndSeconds(string from, string expected) =>
        Assert.Contains(expected, Evaluate("--from", from).Output);

    [TestMethod]
    [DataRow("a b", "--annotator")]
    [DataRow("a b --annotator dev --from", "--from")]
    [DataRow("a b --annotator dev --from -1", "not a time")]
    [DataRow("a b --annotator dev --from NaN", "not a time")]
    [DataRow("a b --annotator dev --from 5:", "not a time")]
    [DataRow("a b --annotator dev --from 1:2:3:4", "not a time")]
    public void WrongUsageIsAParseError(string line, string expected) =>
        Assert.Contains(expected, EvaluateCommand.Create().Parse(line).Errors[0].Message);

    [TestMethod]
    public void RecordsThatCannotBeScoredAreNamed()
    {
        File.Delete(_reference["b.atr"]);

        string error = Evaluate().Error;

        Assert.Contains("a ends before scoring starts", error);
        Assert.Contains("b is left out", error);
    }

    [TestMethod]
    public void ARecordWithNoTestFileIsLeftOut()
    {
        File.Delete(_test["b.dev"]);

        Assert.Contains("1 of 2 reference records", Evaluate("--from", "0").Output);
    }

    [TestMethod]
    public void BadInputIsRefusedWithFileAndCause()
    {
        static string Refusal(string reference, string test, string annotator = "dev") =>
            Assert.ThrowsExactly<InputException>(() => Run([reference, test, "--annotator", annotator])).Message;

        Assert.StartsWith($"{_test["x"]}: there is no such folder", Refusal(_reference.Path, _test["x"]));
        Assert.StartsWith($"{_test.Path}: the folder holds no .atr", Refusal(_test.Path, _reference.Path));
        Assert.StartsWith($"{_test.Path}: the folder holds no .hol", Refusal(_reference.Path, _test.Path, "hol"));

        File.Copy(_test["a.dev"], _test["other.hol"]);
        Assert.StartsWith($"{_test.Path}: no .hol file here has", Refusal(_reference.Path, _test.Path, "hol"));

        File.WriteAllBytes(_test["b.dev"], File.ReadAllBytes(_test["b.dev"])[..^2]);
        Assert.StartsWith($"{_test["b.dev"]}: the file ends after 2", Refusal(_reference.Path, _test.Path));

        File.Delete(_reference["a.hea"]);
        Assert.StartsWith($"{_reference["a.hea"]}: there is no such file", Refusal(_reference.Path, _test.Path));
    }

    [GeneratedRegex(@"\d+/\d+")]
    private static partial Regex Fraction();

    private static string Fractions(JsonNode counts)
    {
        int tp = (int)counts["tp"]!;
        return $"{tp}/{tp + (int)counts["fn"]!} {tp}/{tp + (int)counts["fp"]!}";
    }

    private static (string Output, string Error) Run(string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var configuration = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
        };
        Assert.AreEqual(0, EvaluateCommand.Create().Parse(args).Invoke(configuration), error.ToString());
        return (output.ToString(), error.ToString());
    }

    private (string Output, string Error) Evaluate(params string[] options) =>
        Run([_reference.Path, _test.Path, "--annotator", "dev", .. options]);

    private void AddRecord(string name, AnnotationCode[] reference, AnnotationCode[] test)
    {
        static Annotation Beat(AnnotationCode code, int index) => new(100 * (index + 1), code);

        File.WriteAllText(_reference[$"{name}.hea"], $"{name} 0 100 1000\n");
        AnnotationFile.Write(_reference[$"{name}.atr"], reference.Select(Beat));
        AnnotationFile.Write(_test[$"{name}.dev"], test.Select(Beat));
    }
}
