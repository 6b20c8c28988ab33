using System.CommandLine;
using Holter.Analysis;
using Holter.Analysis.Measuring;
using Holter.Cli.Analysing;
using Holter.Cli.Measuring;
using Holter.Reports;
using Holter.Reports.Drawing;
using Holter.Signals;

namespace Holter.Cli;

/// <summary>holter measure: marks every wave, and measures the intervals, amplitudes and axes.</summary>
internal static class MeasureCommand
{
    public static Command Create()
    {
        Argument<string[]> inputs = CommandLine.Inputs();
        Option<string> output = CommandLine.OutFolder("The folder for NAME.wave and NAME.wave.json.");
        var method = new Choice<WaveMethod>("--method", "How the waves are marked.");
        var from = new TimeOption("--from", "Where the stretch starts, as [[hours:]minutes:]seconds.");
        var length = new TimeOption("--seconds", "How long it is. The default is all, up to an hour.")
        {
            Least = 1,
            Most = EcgMeasurer.LongestSeconds,
        };
        var plot = new Option<bool>("--plot") { Description = "Draw its first 10 s on ECG paper, as NAME.wave.svg." };
        var command = new Command("measure", "Mark P, QRS and T in every lead, and measure them.")
        {
            inputs, output, method, from, length, plot,
        };
        var reading = new ReadingOptions(command);
        command.SetAction(parsed =>
        {
            var request = new Request(
                parsed.GetRequiredValue(output), method.In(parsed), parsed.GetValue(from) ?? 0, parsed.GetValue(length),
                parsed.GetValue(plot), reading.In(parsed));
            InvocationConfiguration console = parsed.InvocationConfiguration;
            int status = Batch.Run(
                parsed.GetRequiredValue(inputs), console, Environment.ProcessorCount, "Measuring", request.Run);
            console.Output.WriteLine(CommandLine.Disclaimer);
            return status;
        });
        return command;
    }

    /// <summary>A stretch of a recording, cut short at its end.</summary>
    public static Period PeriodOf(Recording recording, string path, double from, double seconds) =>
        from < recording.Seconds
            ? new Period(from, Math.Min(recording.Seconds, from + seconds))
            : throw new InputException(
                path, $"it ends at {Wording.Elapsed(recording.Seconds)}. Give an earlier --from.");

    private sealed record Request(
        string Folder, WaveMethod Method, double From, double? Seconds, bool Plot, ReadOptions Reading)
    {
        private readonly EcgMeasurer _measurer = new(Method);

        public Outcome Run(string path, string name, Action<double> progress)
        {
            using AnalysisInput input = AnalysisInputs.Open(path, Reading);
            Recording recording = input.Recording;
            Period period = PeriodOf(recording, path, From, Seconds ?? EcgMeasurer.LongestSeconds);
            OutputFiles.MakeFolder(Folder);
            EcgMeasurement measured = _measurer.Measure(recording, period);
            Annotation[] marks =
            [
                .. input.OpeningNotes,
                .. MeasurementAnnotations.Of(measured, recording.SampleRate, recording.Length)
                    .Select(mark => mark with { Channel = ChannelOf(mark.Channel, input.File) }),
            ];
            string stem = Path.Combine(Folder, $"{name}.wave");
            OutputFiles.Write(
                (stem, file => AnnotationFile.Write(file, marks)),
                ($"{stem}.json", file => MeasurementJson.Write(measured, name, Method, recording, file)));
            if (Plot)
            {
                Picture sheet = TwelveLeadSheet.Of(measured, name, CommandLine.Disclaimer);
                OutputFiles.Write(($"{stem}.svg", file => Svg.Write(sheet, file)));
            }

            bool isCut = Seconds is null && period.End < recording.Seconds;
            string rest = isCut ? "  The input goes on. Choose another stretch with --from and --seconds.\n" : "";
            return Outcome.Of(MeasurementText.Of(measured, name, input.Choice) + rest, path, input);
        }

        /// <summary>A lead's index among all the file's channels. Derived leads come after those.</summary>
        private static int ChannelOf(int lead, FileRecording? file) => file is null ? lead : Math.Min(
            byte.MaxValue,
            lead < file.Picked.Count
                ? file.Picked[lead].Channel
                : lead - file.Picked.Count + file.Source.Channels.Count);
    }
}
