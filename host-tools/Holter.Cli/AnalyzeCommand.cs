using System.CommandLine;
using Holter.Cli.Analysing;

namespace Holter.Cli;

/// <summary>holter analyze: the offline analysis of recordings and downloaded studies.</summary>
internal static class AnalyzeCommand
{
    public const string Name = "analyze";

    public static Command Create()
    {
        Argument<string[]> inputs = CommandLine.Inputs("WFDB records or study folders.");
        Option<string> output = CommandLine.OutFolder("The folder for NAME.hol and NAME.hol.json.");
        Option<string> detector = OneOf(
            "--detector", $"How beats are found. The default is {Methods.DefaultDetector}.", Methods.Detectors);
        Option<string> fusion = OneOf(
            "--fusion", "How wavelet or pan-tompkins joins the leads. Alone, it means wavelet.", Methods.Fusions);
        Option<string> classifier = OneOf(
            "--classifier",
            $"How beats are labelled. The default is {Methods.DefaultClassifier}.",
            Methods.Classifiers);

        var pdf = new Option<bool>("--pdf") { Description = "Also write the report, as NAME.pdf." };
        Option<string> paper = OneOf("--paper", "The report's paper. The default is a4.", ["a4", "letter"]);

        // A string, since an option of a value type costs the JIT several milliseconds.
        var threads = new Option<string>("--threads")
        {
            Description = "The most threads to use. The default is one for each core.",
            HelpName = "N",
        };
        var command = new Command(Name, "Find and label every beat, and work out the Holter results.")
        {
            inputs, output, pdf, paper, detector, fusion, classifier, threads,
        };
        command.SetAction(parsed =>
        {
            InvocationConfiguration console = parsed.InvocationConfiguration;
            var methods = Methods.Choose(
                parsed.GetValue(detector), parsed.GetValue(fusion), parsed.GetValue(classifier));
            string folder = parsed.GetRequiredValue(output);
            int count = Environment.ProcessorCount;
            string? problem = parsed.GetValue(threads) is { } text && !(int.TryParse(text, out count) && count > 0)
                ? "--threads takes a whole number, 1 or more."
                : parsed.GetValue(fusion) is not null && methods.Fusion is null
                ? $"The {methods.Detector} detector joins the leads itself, so it takes no --fusion."
                : null;
            if (problem is not null)
            {
                console.Error.WriteLine($"error: {problem}{Environment.NewLine}See 'holter {Name} --help'.");
                return ExitStatus.WrongUsage;
            }

            string? report = parsed.GetValue(paper) ?? (parsed.GetValue(pdf) ? "a4" : null);
            return Run(parsed.GetRequiredValue(inputs), folder, methods, count, report, console);
        });
        return command;
    }

    private static Option<string> OneOf(string name, string description, string[] values) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(values);

    private static int Run(
        string[] inputs, string folder, Methods methods, int threads, string? paper, InvocationConfiguration console)
    {
        threads = Math.Min(threads, Environment.ProcessorCount);
        int atOnce = Math.Min(threads, inputs.Length);
        bool anyDone = false;
        int status = Batch.Run(inputs, console, atOnce, "Analysing", (input, name, progress) =>
        {
            var run = AnalysisRun.Of(input, folder, name, methods, threads / atOnce, progress, paper);
            anyDone = true;
            return new Outcome(ResultsText.Of(run), run.Study?.Warning(input));
        });
        if (anyDone)
        {
            console.Output.WriteLine(CommandLine.Disclaimer);
        }

        return status;
    }
}
