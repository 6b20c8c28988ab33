using System.CommandLine;
using Holter.Analysis.Networks;
using Holter.Training.Data;

namespace Holter.Training.Offline;

/// <summary>The commands for the offline analysis's networks. Run them from the root of the checkout.</summary>
internal static class OfflineCommands
{
    private static readonly Argument<string> Data = new("DATA") { Description = "The folder of the databases." };

    public static Command Train()
    {
        var only = new Option<string[]>("--only") { Description = "Train this network, and keep the others." };
        only.AcceptOnlyFromAmong("glance", "scan", "review", "rhythm", "labels");
        var command = new Command("train-analysis", "Train the networks to ship, and a set for each fold.") { Data, only };
        command.SetAction(parsed =>
        {
            var corpus = new Corpus(parsed.GetRequiredValue(Data));
            var variants = new Variants(corpus);
            void Teach(string name, Func<Course> course)
            {
                if (parsed.GetValue(only) is not { Length: > 0 } names || names.Contains(name))
                {
                    Network[] networks = course().Teach([.. Enumerable.Range(0, (int)Knob.Of("FOLDS", 6))], Knob.Of("EFFORT", 1));
                    for (int fold = 0; fold < networks.Length; fold++)
                    {
                        ModelShelf.Save(name, fold, networks[fold]);
                    }
                }
            }

            Teach("glance", () => new GlanceCourse(variants));
            Teach("scan", () => new ScanCourse(variants));
            Teach("review", () => new ReviewCourse(variants));
            Teach("rhythm", () => new RhythmCourse(variants));
            Teach("labels", () => new LabelCourse(variants));
        });
        return command;
    }

    public static Command Report()
    {
        var heldOut = new Option<bool>("--held-out") { Description = "Use the last training's folds: cross-validate." };
        var records = new Option<bool>("--records") { Description = "Give a row for each record." };
        var command = new Command("report-analysis", "Analyse every record, and score it.") { Data, heldOut, records };
        command.SetAction(parsed =>
        {
            var corpus = new Corpus(parsed.GetRequiredValue(Data));
            for (int i = 0; i < 7; i++) { Holter.Analysis.Labelling.Learned.LearnedClassifier.Bias[i] = Knob.Of($"B{i}", 0); }
            for (int i = 0; i < 7; i++) { var k = Holter.Analysis.Detection.Learned.LearnedDetector.K; k[i] = Knob.Of($"K{i}", k[i]); }
            var report = new OfflineReport(corpus, parsed.GetValue(heldOut), parsed.GetValue(records));
            if (Knob.Of("RR", 0) > 0) { report.PrintIntervals(); }
            report.PrintSignals();
        });
        return command;
    }
}
