using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Holter.Analysis.Scoring;

namespace Holter.Cli;

/// <summary>holter evaluate: scores beats, runs and episodes against a reference database.</summary>
internal static class EvaluateCommand
{
    public static Command Create()
    {
        var reference = new Argument<string>("REFERENCE_DIR") { Description = "Holds NAME.hea and NAME.atr." };
        var test = new Argument<string>("TEST_DIR") { Description = "Holds the annotations to score, NAME.EXT." };
        var annotator = new Option<string>("--annotator")
        {
            Description = "The ending of the files to score, such as dev or hol.",
            HelpName = "EXT",
            Required = true,
        };
        var from = new Option<double?>("--from")
        {
            Description = "When scoring starts, as [[hours:]minutes:]seconds. The default is EC57's 5:00.",
            HelpName = "TIME",
            CustomParser = ParseSeconds,
        };
        var json = new Option<bool>("--json") { Description = "Print JSON instead of tables." };
        var command = new Command("evaluate", "Score beats, runs and episodes against a reference, by ANSI/AAMI EC57.")
        {
            reference, test, annotator, from, json,
        };
        command.SetAction(parsed =>
        {
            double fromSeconds = parsed.GetValue(from) ?? BeatComparison.LearningSeconds;
            Evaluation evaluation = Evaluation.Run(
                parsed.GetRequiredValue(reference),
                parsed.GetRequiredValue(test),
                parsed.GetRequiredValue(annotator).TrimStart('.'),
                fromSeconds);
            Warn(parsed.InvocationConfiguration.Error, evaluation);
            if (parsed.GetValue(json))
            {
                EvaluationReport.WriteJson(parsed.InvocationConfiguration.Output, evaluation);
            }
            else
            {
                EvaluationReport.WriteTables(parsed.InvocationConfiguration.Output, evaluation, fromSeconds);
            }
        });
        return command;
    }

    private static double? ParseSeconds(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        double seconds = 0;
        foreach (string field in text.Split(':', 3))
        {
            if (!double.TryParse(field, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value)
                || !double.IsFinite(value))
            {
                result.AddError($"--from: '{text}' is not a time. Write it as 0, 90, 5:00 or 1:30:00.");
                return null;
            }

            seconds = (seconds * 60) + value;
        }

        return seconds;
    }

    private static void Warn(TextWriter error, Evaluation evaluation)
    {
        foreach (string name in evaluation.WithoutReference)
        {
            error.WriteLine($"warning: {name} is left out: it has no .{Evaluation.ReferenceAnnotator} file.");
        }

        foreach (RecordScore record in evaluation.Records.Where(record => record.IsTooShort))
        {
            error.WriteLine($"warning: {record.Name} ends before scoring starts. Use --from 0 to score all of it.");
        }
    }
}
