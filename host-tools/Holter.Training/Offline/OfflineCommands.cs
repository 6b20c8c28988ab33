using System.CommandLine;
using Holter.Analysis;
using Holter.Analysis.Networks;
using Holter.Analysis.Detection.Learned;
using Holter.Analysis.Reading;
using Holter.Analysis.Scoring;
using Holter.Signals;
using Holter.Training.Data;

namespace Holter.Training.Offline;

/// <summary>The commands for the offline analysis's networks. Run them from the root of the checkout.</summary>
internal static class OfflineCommands
{
    private static readonly Argument<string> Data = new("DATA") { Description = "The folder of the databases." };

    public static Command Train()
    {
        var folds = new Option<int[]>("--folds") { AllowMultipleArgumentsPerToken = true };
        var effort = new Option<double>("--effort") { DefaultValueFactory = _ => 1 };
        var command = new Command("train-analysis", "Train") { Data, folds, effort };
        command.SetAction(parsed =>
        {
            var corpus = new Corpus(parsed.GetRequiredValue(Data));
            var course = new ScanCourse(new Variants(corpus));
            int[] chosen = parsed.GetValue(folds)!;
            foreach ((int fold, Network network) in chosen.Zip(course.Teach(chosen, parsed.GetValue(effort))))
            {
                ModelShelf.Save(course.Name, fold, network);
                float[] cuts = [-1, -0.5f, 0, 0.5f, 1];
                foreach (var db in corpus.All.Where(r => r.Database is "mitdb" or "svdb" or "nstdb").GroupBy(r => r.Database))
                {
                    var total = new BeatScore[cuts.Length];
                    foreach (RecordFile file in db)
                    {
                        using Recording rec = file.Open();
                        Scan scan = Scan.Of(network, new StretchReader(rec).Read(0, (int)StretchReader.LengthOf(rec)).Bands);
                        for (int c = 0; c < cuts.Length; c++)
                        {
                            List<Annotation> found = [];
                            for (int b = 3; b < scan.Blocks - 3; b++)
                            {
                                if (scan[b, 0] > cuts[c] && Enumerable.Range(b - 3, 7).All(k => scan[k, 0] <= scan[b, 0]))
                                {
                                    found.Add(new((long)((Scan.MiddleOf(b) + (8 * scan[b, 1])) / 125 * rec.SampleRate), AnnotationCode.Normal));
                                }
                            }

                            BeatScore s = BeatComparison.Compare(file.Reference(), found, rec.SampleRate, 300, rec.Length);
                            total[c] += s;
                            if (c == 2 && s.Qrs.Fn + s.Qrs.Fp > 5) { Console.Write($"{file.Name}/{file.Fold}:{s.Qrs.Fn},{s.Qrs.Fp} "); }
                        }
                    }

                    Console.WriteLine($"\n{db.Key} " + string.Join("  ", total.Select(s => $"{s.Qrs.Se:0.000}/{s.Qrs.Ppv:0.000}")));
                }
            }
        });
        return command;
    }
}
