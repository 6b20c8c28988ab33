using System.Runtime.CompilerServices;
using Holter.Analysis.Clustering;
using Holter.Analysis.Networks;
using Holter.Analysis.Reading;
using Holter.Analysis.Rhythm;

namespace Holter.Analysis.Detection.Learned;

/// <summary>The default detector: a network scans all leads together, with 1.6 s of signal on each side.</summary>
internal sealed class LearnedDetector(Network scanner) : IBeatDetector
{
    public LearnedDetector()
        : this(Network.Trained("scan"))
    {
    }

    public Detections Detect(Stretch stretch)
    {
        Scan scan = Scan.Of(scanner, stretch.Bands);
        List<Beat> beats = [];
        foreach (Candidate candidate in scan.Candidates(-0.5f))
        {
            beats.Add(new Beat(BeatSet.SecondsOf(stretch, candidate.Place), BeatLabel.Unknown));
        }

        float[] vf = new float[scan.Blocks];
        for (int i = 0; i < vf.Length; i++)
        {
            vf[i] = scan[i, Scan.Vf];
        }

        return new Detections(beats);
    }
}
