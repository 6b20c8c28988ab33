using Holter.Analysis.Reading;

namespace Holter.Analysis.Labelling.Rules;

/// <summary>Cenzabelo's online clustering (4.2.3) and labelling rules (4.2.5).</summary>
/// <remarks>
/// It departs from the paper in these ways, which docs/published-classifier.md explains:
/// <list type="bullet">
/// <item>Three misprints are corrected, each where it would apply.</item>
/// <item>A beat or a group is compared with a bounded number of groups, so that time stays linear in noise.</item>
/// <item>A lead that shows no complex is left out of a comparison of shapes.</item>
/// <item>A beat with no interval before it, at the start or after a gap, is taken to be on time.</item>
/// </list>
/// The method has no label for paced beats, and does not look for atrial fibrillation.
/// </remarks>
internal sealed class RulesClassifier : IBeatClassifier
{
    // Prematurity is against the mean of this many intervals, as in the paper's detector.
    private const int MeanIntervals = 10;

    // A longer interval is a gap or a pause, and says nothing of the rate.
    private const double LongestIntervalSeconds = 3;

    private const double FirstIntervalSeconds = 0.8;

    public IReadOnlyList<Period> Classify(Stretch stretch, Span<Beat> beats)
    {
        var clustering = new OnlineClustering();
        var recent = new Queue<double>();
        for (int i = 0; i < beats.Length; i++)
        {
            double mean = recent.Count > 0 ? recent.Average() : IntervalBefore(beats, i + 1) ?? FirstIntervalSeconds;
            double? interval = IntervalBefore(beats, i);
            if (!beats[i].FromLog)
            {
                double before = interval ?? mean;
                double after = IntervalBefore(beats, i + 1) ?? mean;
                int at = Math.Clamp(stretch.SampleAt(beats[i].Seconds), 0, stretch.Length - 1);
                LeadTraits[] leads = [.. stretch.Leads.Select((_, lead) =>
                    LeadTraits.Of(stretch, lead, at, (int)(before * Stretch.Rate), (int)(after * Stretch.Rate)))];
                var traits = new BeatTraits(before, before / mean, leads);
                clustering.Place(traits).Add(i, traits, stretch, at);
            }

            if (interval is double seconds)
            {
                recent.Enqueue(seconds);
            }

            if (recent.Count > MeanIntervals)
            {
                recent.Dequeue();
            }
        }

        List<BeatGroup> groups = clustering.Groups;
        LabellingRules.Label(groups);
        for (int cluster = 0; cluster < groups.Count; cluster++)
        {
            foreach (int i in groups[cluster].Beats)
            {
                beats[i] = beats[i] with { Label = groups[cluster].Label, Cluster = cluster };
            }
        }

        return [];
    }

    private static double? IntervalBefore(ReadOnlySpan<Beat> beats, int i) =>
        i > 0 && i < beats.Length && beats[i].Seconds - beats[i - 1].Seconds is > 0 and <= LongestIntervalSeconds
            ? beats[i].Seconds - beats[i - 1].Seconds
            : null;
}
