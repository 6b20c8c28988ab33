using Holter.Analysis.Reading;

namespace Holter.Analysis.Waves.Learned;

/// <summary>The default delineator: networks that see all leads of a beat, and the mean of its like.</summary>
internal sealed class LearnedDelineator(WaveNetwork[] networks) : IDelineator
{
    public LearnedDelineator()
        : this(Array.ConvertAll(WaveNetwork.Names, WaveNetwork.Trained))
    {
    }

    public BeatMarks?[] Delineate(Stretch stretch, int[] beats)
    {
        var marks = new BeatMarks?[beats.Length];
        var like = new LikeBeats(stretch, beats);
        Dictionary<int, WaveReader> Mark(int beat, ParallelLoopState _, Dictionary<int, WaveReader> readers)
        {
            int[] leads = stretch.LeadsThatShow(beats[beat]);
            if (leads.Length == 0)
            {
                return readers;
            }

            if (!readers.TryGetValue(leads.Length, out WaveReader? reader))
            {
                reader = readers[leads.Length] = new WaveReader(networks, leads.Length);
            }

            (LeadView[] views, Setting setting) = like.View(beat, leads);
            (Outline common, Outline[] own) = reader.Read(views, setting);
            int first = beats[beat] - MeanBeat.Middle;
            var found = marks[beat] = new BeatMarks(common.Shifted(first), new Outline?[stretch.Leads.Count]);
            for (int i = 0; i < leads.Length; i++)
            {
                Extent qrs = own[i].Qrs with { Peak = QrsNaming.MarkedPeak(views[i].Own, own[i].Qrs) };
                found.Leads[leads[i]] = (own[i] with { Qrs = qrs }).Shifted(first);
            }

            return readers;
        }

        Parallel.For(0, beats.Length, () => new Dictionary<int, WaveReader>(), Mark, _ => { });
        return marks;
    }
}
